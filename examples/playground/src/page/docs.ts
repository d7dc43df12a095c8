/// <reference types="vite/client" />
// Shows the repository's own manual, so that a built playground carries the docs of its version.
import { marked } from 'marked';

const ROOT = '../../../../';
const pages = import.meta.glob<string>(
  ['../../../../README.md', '../../../../docs/*.md', '../../../../packages/*/README.md'],
  {
    query: '?raw',
    import: 'default',
  },
);

const asked = new URLSearchParams(location.search).get('page') ?? '';
const page = pages[ROOT + asked] ? asked : 'README.md';
const article = document.querySelector('article') as HTMLElement;
// Pictures are not bundled, so their descriptions stand in.
article.innerHTML = await marked.use({ renderer: { image: ({ text }) => text } }).parse(await pages[ROOT + page]());

for (const heading of article.querySelectorAll('h2, h3')) {
  heading.id = (heading.textContent ?? '')
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');
}
for (const link of article.querySelectorAll('a')) {
  const { protocol, pathname, hash } = new URL(link.getAttribute('href') ?? '', `manual:/${page}`);
  if (protocol !== 'manual:') continue;
  if (pages[ROOT + pathname.slice(1)]) link.href = `?page=${pathname.slice(1)}${hash}`;
  else link.replaceWith(...link.childNodes);
}
document.getElementById(location.hash.slice(1))?.scrollIntoView();
