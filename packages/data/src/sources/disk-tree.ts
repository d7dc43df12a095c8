import { existsSync, statSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { nameOf, orUnreadable, rawChunks } from '../io/byte-source.js';
import type { FileTree } from './folders.js';
import { type IgnoreFile, parseIgnoreRules } from './gitignore.js';

/** Those from the root of the folder's repository down to its parent. None outside a repository. */
async function ignoreFilesAbove(folder: string): Promise<IgnoreFile[]> {
  const above: { path: string; prefix: string }[] = [];
  for (let at = await realpath(folder); !existsSync(join(at, '.git')); at = dirname(at)) {
    if (at === dirname(at)) return [];
    above.unshift({ path: join(dirname(at), '.gitignore'), prefix: `${basename(at)}/${above[0]?.prefix ?? ''}` });
  }
  return Promise.all(
    above
      .filter(({ path }) => statSync(path, { throwIfNoEntry: false })?.isFile())
      .map(async ({ path, prefix }) => ({
        rules: await parseIgnoreRules(rawChunks(path), nameOf(path)),
        relative: (inner: string): string => prefix + inner,
      })),
  );
}

/** A folder on disk. Links are followed. */
export function diskTree(root: string): FileTree {
  const pathOf = (inner: string): string => join(root, inner);
  return {
    pathOf,
    list: (folder) => orUnreadable(pathOf(folder), (path) => readdir(path)),
    async kindOf(inner) {
      const entry = await orUnreadable(pathOf(inner), (path) => stat(path));
      return entry.isDirectory() ? 'folder' : entry.isFile() ? 'file' : 'other';
    },
    read: (inner) => rawChunks(pathOf(inner)),
    identityOf: (folder) => orUnreadable(pathOf(folder), (path) => realpath(path)),
    ignoreFilesAbove: () => ignoreFilesAbove(root),
  };
}
