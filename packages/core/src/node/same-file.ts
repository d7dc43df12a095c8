// Paths compared by what they lead to, through links, mounts and file systems that ignore case.
import { existsSync, fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** The same for every name of a file or folder, and for its open descriptor. Undefined if there is none to be seen. */
function fileIdentity(file: string | number): string | undefined {
  try {
    const { dev, ino } =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    if (ino !== 0n) return `${dev}:${ino}`;
    // Some file systems have no inodes, and give 0 for all.
    return typeof file === 'number' ? undefined : realpathSync(file);
  } catch {
    return undefined;
  }
}

/** @internal The first of `files` that is also among `others`, by whatever name. */
export function findSameFile<File extends string | number>(
  files: File[],
  others: (string | number)[],
): File | undefined {
  const identities = new Set(others.map(fileIdentity));
  identities.delete(undefined);
  return identities.size > 0 ? files.find((file) => identities.has(fileIdentity(file))) : undefined;
}

/** @internal The absolute path, without links as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? resolve(path) : join(realPath(dirname(path)), basename(path));
}

/** @internal The names that lead from `folder` down to `path`, which need not exist yet. Undefined if it lies elsewhere. */
export function pathWithin(folder: string, path: string): string[] | undefined {
  const way = relative(realPath(folder), realPath(path));
  const names = way.split(sep).filter(Boolean);
  return isAbsolute(way) || names[0] === '..' ? undefined : names;
}
