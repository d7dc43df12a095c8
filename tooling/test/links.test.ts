import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Marked } from 'marked';
import { getHeadingList, gfmHeadingId } from 'marked-gfm-heading-id';
import { expect, test } from 'vitest';
import { isFile, linkedFiles, linksIn } from '../reference/links.js';
import { ROOT } from '../workspace.js';

const pages = linkedFiles('README.md').filter((path) => path.endsWith('.md'));
const anchors = new Map(
  pages.map((page) => {
    new Marked(gfmHeadingId()).parse(readFileSync(join(ROOT, page), 'utf8'));
    return [page, getHeadingList().map(({ id }) => id)];
  }),
);

test('every link of the manual leads to a file, and to a heading that it has', () => {
  const isDead = ({ path, anchor }) => !isFile(path) || (anchor && !anchors.get(path)?.includes(anchor));
  const dead = pages.flatMap((page) =>
    linksIn(page)
      .filter(isDead)
      .map(({ path, anchor }) => `${page}: ${path}#${anchor ?? ''}`),
  );
  expect(dead).toEqual([]);
});

test('every page under docs can be reached from the README', () => {
  const all = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  expect(pages).toEqual(expect.arrayContaining(all.map((name) => `docs/${name}`)));
});
