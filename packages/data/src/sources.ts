import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, isAbsolute, join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { isStandardInput, nameOf, unreadable } from './bytes.js';
import { formatOfName } from './formats.js';
import { Notes } from './notes.js';
import type { ListOptions } from './options.js';

export interface SourceFile {
  path: string;
  /** Found in a folder or by a pattern, rather than named. */
  found: boolean;
}

const CLUTTER = /^(\.|~\$|(node_modules|__pycache__|__MACOSX|desktop\.ini|Thumbs\.db)$)/;
/** What comes with a published data set without being part of it. */
const DATA_SET_NOTES = /^((readme|licen[cs]e)(\.(md|txt))?|(dataset_infos?|dataset_dict|state)\.json|_SUCCESS)$/i;

const statOrNothing = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

/** Files below a folder, sorted by code unit so that no locale changes the order. Links are followed once. */
async function walk(folder: string, visited: Set<string>, files: string[]): Promise<string[]> {
  const real = await realpath(folder);
  if (visited.has(real)) return files;
  visited.add(real);
  const names = await readdir(folder).catch((error: unknown) => Promise.reject(unreadable(folder, error)));
  for (const name of names.filter((entry) => !CLUTTER.test(entry)).sort()) {
    const path = join(folder, name);
    const entry = await stat(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
    if (entry.isDirectory()) await walk(path, visited, files);
    else if (entry.isFile()) files.push(path);
  }
  return files;
}

/** Every file below a folder in a fixed order, without hidden files and a data set's notes. */
export async function listFolder(folder: string): Promise<string[]> {
  const files = await walk(folder, new Set(), []);
  const data = files.filter((path) => !DATA_SET_NOTES.test(basename(path)));
  return data.some((path) => (formatOfName(path) ?? 'text') !== 'text') ? data : files;
}

async function expand(source: string): Promise<SourceFile[]> {
  if (isStandardInput(source)) return [{ path: source, found: false }];
  const entry = await statOrNothing(source);
  let paths: string[];
  if (entry?.isDirectory()) paths = await listFolder(source);
  else if (!entry && /[*?[{]/.test(source)) {
    const { glob } = await import('tinyglobby');
    paths = (await glob(source, { absolute: isAbsolute(source) })).sort();
  } else {
    await stat(source).catch((error: unknown) => Promise.reject(unreadable(source, error)));
    return [{ path: source, found: false }];
  }
  if (paths.length === 0) {
    throw new InputError(
      `${nameOf(source)}: ${entry ? 'the folder holds no files' : 'no file matches'}. Check the path.`,
    );
  }
  return paths.map((path) => ({ path, found: true }));
}

/** The same for every name of a file. Some file systems have no inodes, and give 0 for all. */
async function identityOf(path: string): Promise<string> {
  const { dev, ino } = await stat(path, { bigint: true }).catch((error: unknown) =>
    Promise.reject(unreadable(path, error)),
  );
  return ino === 0n ? realpath(path) : `${dev}:${ino}`;
}

async function withoutExcluded(files: SourceFile[], exclude: readonly string[], notes: Notes): Promise<SourceFile[]> {
  const excluded = new Set<string>();
  for (const source of exclude.filter((path) => !isStandardInput(path))) {
    for (const { path } of await expand(source)) excluded.add(await identityOf(path));
  }
  const kept: SourceFile[] = [];
  for (const file of files) {
    if (file.found && excluded.has(await identityOf(file.path))) {
      notes.add('held-out files left out', `Left out ${nameOf(file.path)}, which is held out.`);
    } else kept.push(file);
  }
  if (kept.length === 0 && files.length > 0) {
    throw new InputError(
      `${exclude.map(nameOf).join(', ')}: this holds out every file of the data, so none is left to read. Hold out only a part.`,
    );
  }
  return kept;
}

/** As `listSources`, with a note for what is left out. */
export async function findFiles(
  sources: readonly string[],
  { exclude = [] }: ListOptions,
  notes: Notes,
): Promise<SourceFile[]> {
  if (sources.filter(isStandardInput).length > 1)
    throw new InputError('Standard input can be read only once. Give "-" once.');
  const lists: SourceFile[][] = [];
  for (const source of sources) lists.push(await expand(source));
  return exclude.length > 0 ? withoutExcluded(lists.flat(), exclude, notes) : lists.flat();
}

/** The files that some sources stand for. Every source is checked before any is read. */
export async function listSources(sources: readonly string[], options: ListOptions = {}): Promise<SourceFile[]> {
  return findFiles(sources, options, new Notes());
}
