// The links between the files of the manual.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Marked } from 'marked';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export interface Link {
  /** From the root of the repository. */
  path: string;
  anchor?: string;
  text: string;
}

/** A page's links and pictures within the repository, perhaps only those from a heading on. */
export function linksIn(page: string, heading?: string): Link[] {
  const marked = new Marked();
  const tokens = marked.lexer(readFileSync(join(ROOT, page), 'utf8'));
  const start = heading ? tokens.findIndex((token) => token.type === 'heading' && token.text === heading) : 0;
  const links: Link[] = [];
  marked.walkTokens(tokens.slice(start), (token) => {
    if ((token.type !== 'link' && token.type !== 'image') || /^\w+:/.test(token.href)) return;
    const [target, anchor] = token.href.split('#');
    links.push({ path: target ? posix.join(posix.dirname(page), target) : page, anchor, text: token.text });
  });
  return links;
}

export const isFile = (path: string): boolean => existsSync(join(ROOT, path)) && statSync(join(ROOT, path)).isFile();

/** A page, and all files that links lead to from there. */
export function linkedFiles(first: string): string[] {
  const found = new Set([first]);
  for (const page of found) {
    if (page.endsWith('.md')) for (const { path } of linksIn(page)) if (isFile(path)) found.add(path);
  }
  return [...found];
}
