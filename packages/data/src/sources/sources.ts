import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, sep } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { Notes } from '../common/notes.js';
import { checkReadOptions, checkSources, PAIR_OPTIONS } from '../common/option-checks.js';
import type { ListOptions } from '../common/options.js';
import { isStandardInput, nameOf, orUnreadable } from '../io/byte-source.js';
import { diskTree } from './disk-tree.js';
import { collectionOf } from './file-names.js';
import { listTree } from './folders.js';

/** A file that a source stands for. */
export interface SourceFile {
  path: string;
  /** Found in a folder or by a pattern, rather than named. */
  found: boolean;
}

export interface FoundFile extends SourceFile {
  /** Whether most files that were found with it are text or code. */
  amongText?: boolean;
  /** Whether all of them are workbooks. */
  amongWorkbooks?: boolean;
}

/** Every file below a folder in a fixed order, without hidden files and a data set's notes. No `.gitignore` is read. */
export async function listFolder(folder: string): Promise<string[]> {
  return (await listTree(diskTree(folder), new Notes(), { gitignore: false })).map(({ path }) => path);
}

async function matchPattern(pattern: string): Promise<Omit<FoundFile, 'found'>[]> {
  const { glob } = await import('tinyglobby');
  // In a pattern a backslash is an escape, but on Windows it parts folders.
  const slashed = sep === '\\' ? pattern.replaceAll(sep, '/') : pattern;
  const paths = (await glob(slashed, { absolute: isAbsolute(pattern) })).sort();
  const { isMostlyText, isWorkbooks } = collectionOf(paths);
  return paths.map((path) => ({ path, amongText: isMostlyText, amongWorkbooks: isWorkbooks }));
}

async function expand(source: string, notes: Notes): Promise<FoundFile[]> {
  if (isStandardInput(source)) return [{ path: source, found: false }];
  const entry = await orUnreadable(source, (path) => stat(path)).catch((error: unknown) =>
    /[*?[{]/.test(source) ? undefined : Promise.reject(error),
  );
  if (entry && !entry.isDirectory()) return [{ path: source, found: false }];
  const files = await (entry ? listTree(diskTree(source), notes) : matchPattern(source));
  if (files.length === 0) {
    throw new InputError(
      `${nameOf(source)}: ${entry ? 'the folder holds no files' : 'no file matches'}. Check the path.`,
    );
  }
  return files.map((file) => ({ ...file, found: true }));
}

/** The same for every name of a file. Some file systems have no inodes, and give 0 for all. */
async function identityOf(path: string): Promise<string> {
  const { dev, ino } = await orUnreadable(path, () => stat(path, { bigint: true }));
  return ino === 0n ? realpath(path) : `${dev}:${ino}`;
}

async function withoutExcluded(files: FoundFile[], exclude: readonly string[], notes: Notes): Promise<FoundFile[]> {
  const excluded = new Set<string>();
  for (const source of exclude.filter((path) => !isStandardInput(path))) {
    for (const { path } of await expand(source, new Notes())) excluded.add(await identityOf(path));
  }
  const kept: FoundFile[] = [];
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
  { exclude }: ListOptions,
  notes: Notes,
): Promise<FoundFile[]> {
  if (sources.filter(isStandardInput).length > 1)
    throw new InputError('Standard input can be read only once. Give "-" once.');
  const lists: FoundFile[][] = [];
  for (const source of sources) lists.push(await expand(source, notes));
  return exclude?.length ? withoutExcluded(lists.flat(), exclude, notes) : lists.flat();
}

/**
 * The files that some sources stand for; an archive is one. Every source is checked before any is read.
 * It takes the options of `readDocuments`, of which only `exclude` changes the list.
 */
export async function listSources(sources: readonly string[], options: ListOptions = {}): Promise<SourceFile[]> {
  checkSources(sources, 'listSources: the sources');
  checkReadOptions(options, 'listSources', PAIR_OPTIONS);
  return (await findFiles(sources, options, new Notes())).map(({ path, found }) => ({ path, found }));
}
