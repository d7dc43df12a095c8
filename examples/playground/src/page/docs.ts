// Shows the repository's own manual, so that a built playground carries the docs of its version.
import { contents, files } from 'virtual:manual';
import { marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import { isAsset } from '../manual-paths.js';
import { byId, create } from './dom.js';

const page = new URLSearchParams(location.search).get('page') ?? 'README.md';
const article = document.querySelector('article') as HTMLElement;
const load = async (path: string): Promise<string> => (await files[path]()).default;

/** Where a link of this page leads in the playground. */
async function addressOf(link: string): Promise<string> {
  const { protocol, pathname, hash } = new URL(link, `manual:/${page}`);
  const path = pathname.slice(1);
  if (protocol !== 'manual:') return link;
  return isAsset(path) ? load(path) : `?page=${path}${hash}`;
}

async function draw(): Promise<void> {
  if (!Object.hasOwn(files, page) || isAsset(page)) {
    const textContent = `The manual has no page “${page}”. The contents list those that it has.`;
    article.append(create('h1', { textContent: 'No such page' }), create('p', { textContent }));
  } else if (page.endsWith('.md')) {
    article.innerHTML = await marked.use(gfmHeadingId()).parse(await load(page), {
      async: true,
      async walkTokens(token) {
        if (token.type === 'link' || token.type === 'image') token.href = await addressOf(token.href);
      },
    });
  } else article.append(create('h1', { textContent: page }), create('pre', { textContent: await load(page) }));
}

function drawContents(): void {
  const itemOf = (textContent: string, href: string, ...below: Node[]): Node =>
    create('li', {}, create('a', { textContent, href }), ...below);
  const sections = [...article.querySelectorAll('h2')].map(({ textContent, id }) =>
    itemOf(textContent ?? '', `#${id}`),
  );
  const pages = [{ path: 'README.md', title: 'Overview' }, ...contents];
  const title = article.querySelector('h1')?.textContent ?? page;
  if (sections.length > 0 && !pages.some(({ path }) => path === page)) pages.push({ path: page, title });
  byId('contents').append(
    ...pages.map(({ path, title }) =>
      itemOf(title, `?page=${path}`, ...(path === page ? [create('ul', {}, ...sections)] : [])),
    ),
  );
  const details = document.querySelector('details') as HTMLDetailsElement;
  const isWide = (): boolean => matchMedia('(min-width: 861px)').matches;
  details.open = isWide();
  byId('contents').onclick = (): void => {
    details.open = isWide();
  };
  document.title = `${title} · entropy-moe manual`;
}

await draw();
drawContents();
document.getElementById(location.hash.slice(1))?.scrollIntoView();
