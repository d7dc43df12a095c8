// Which files hold a task's split, judging by their names.
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { listFolder } from '@entropy-moe/data';
import { LAYOUTS } from './layouts.js';
import { isTaskName, TASK_NAMES, type TaskName } from './task.js';

const DATA_SUFFIX = /\.(jsonl|ndjson|json|parquet|arrow|csv|tsv)(\.(gz|zst))?$/i;
const SPLIT_WORD = /(?<![a-z])(train|validation|valid|val|dev|tests?)(?![a-z])/gi;
const SHARD = /\d+-of-\d+|part[-_]?\d+|(?<=^|\/)\d+(?=\.)/gi;

export const isFolder = async (path: string): Promise<boolean> =>
  (await stat(path).catch(() => undefined))?.isDirectory() ?? false;

/** Only MMLU has a `dev` split apart from `validation`. */
export function splitNamed(word: string, task: string): string {
  const lower = word.toLowerCase();
  if (lower.startsWith('val') || (lower === 'dev' && task !== 'mmlu')) return 'validation';
  return lower === 'tests' ? 'test' : lower;
}

/** A folder counts only if the split is its whole name: `my-test-data` says nothing. */
const isSplitFolder = (folder: string): boolean => /^(auxiliary_)?$/.test(basename(folder).replace(SPLIT_WORD, ''));

export function splitOf(file: string, task: string): string | undefined {
  const folder = dirname(resolve(file));
  const word =
    basename(file).match(SPLIT_WORD)?.at(-1) ??
    (isSplitFolder(folder) ? basename(folder).match(SPLIT_WORD)?.[0] : undefined);
  return word && splitNamed(word, task);
}

/** The same for all shards and splits of one copy of a data set. */
function copyOf(file: string): string {
  const folder = dirname(resolve(file));
  const name = basename(file).replace(SHARD, '').replace(SPLIT_WORD, '');
  return join(isSplitFolder(folder) ? dirname(folder) : folder, name.toLowerCase());
}

/** MMLU's native files are named `<subject>_<split>.csv`; Hugging Face's sit in a folder named after the subject. */
export function subjectOf(file: string): string {
  const copy = copyOf(file);
  return (
    basename(copy)
      .replace(DATA_SUFFIX, '')
      .replace(/^[-_.]+|[-_.]+$/g, '') || basename(dirname(copy))
  );
}

const squash = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');

const tasksNamedIn = (path: string): TaskName[] => TASK_NAMES.filter((task) => squash(path).includes(squash(task)));

async function dataFiles(folder: string): Promise<string[]> {
  return (await listFolder(folder)).filter((file) => DATA_SUFFIX.test(file));
}

function chooseSplit(
  task: string,
  folder: string,
  found: (string | undefined)[],
  requested?: string,
): string | undefined {
  const usual = isTaskName(task) ? LAYOUTS[task].split : 'test';
  const wanted =
    requested === undefined ? [usual, undefined, 'validation', 'test', 'dev'] : [splitNamed(requested, task)];
  const at = wanted.findIndex((split) => found.includes(split));
  if (at >= 0) return wanted[at];
  const splits = [...new Set(found)].map((split) => split ?? 'unnamed').join(', ') || 'none';
  throw new InputError(
    `${folder}: no ${wanted[0]} file for ${task}. Splits found: ${splits}. Name the file itself, or choose with --split.`,
  );
}

/** The copies of one split in a folder, each a list of shards, with the copy that the harness reads first. */
export async function findCopies(task: string, folder: string, requestedSplit?: string): Promise<string[][]> {
  const files = (await dataFiles(folder)).filter((file) => {
    const named: string[] = tasksNamedIn(relative(folder, file));
    return !isTaskName(task) || named.length === 0 || named.includes(task);
  });
  const split = chooseSplit(
    task,
    folder,
    files.map((file) => splitOf(file, task)),
    requestedSplit,
  );
  const inSplit = files.filter((file) => splitOf(file, task) === split);
  // The ARC and OpenBookQA releases have tables beside their JSON Lines, with the choices run into the question.
  const structured =
    isTaskName(task) && task !== 'mmlu' ? inSplit.filter((file) => !/\.[ct]sv\b/i.test(basename(file))) : [];
  const copies = new Map<string, string[]>();
  for (const file of structured.length > 0 ? structured : inSplit)
    copies.set(copyOf(file), [...(copies.get(copyOf(file)) ?? []), file]);
  const preferred = ([file]: string[]): number =>
    Number(/(^|[\\/])(super_?glue|main|all)[\\/]/i.test(relative(folder, file)));
  return [...copies.values()].sort((a, b) => preferred(b) - preferred(a));
}

/** The files beside `files` that hold another split of the same copy. */
export async function siblingSplit(task: string, files: string[], split: string): Promise<string[]> {
  const copies = new Set(files.map(copyOf));
  const siblings: string[] = [];
  const entries = async (folder: string): Promise<string[]> =>
    (await readdir(folder).catch(() => [])).sort().map((name) => join(folder, name));
  for (const root of new Set([...copies].map((copy) => dirname(copy)))) {
    for (const entry of await entries(root)) siblings.push(...(isSplitFolder(entry) ? await entries(entry) : [entry]));
  }
  return siblings.filter((file) => copies.has(copyOf(file)) && splitOf(file, task) === split);
}

/** @internal The built-in tasks in a folder that has a file or folder named after each, in the order of `TASK_NAMES`. */
export async function findTasks(folder: string): Promise<{ name: TaskName; path: string }[]> {
  if (!(await isFolder(folder))) throw new InputError(`${folder}: there is no such folder. Check the path.`);
  const entries = (await readdir(folder)).sort();
  const tasks = TASK_NAMES.flatMap((name) => {
    const entry = entries.find((candidate) => squash(candidate.replace(DATA_SUFFIX, '')) === squash(name));
    return entry === undefined ? [] : [{ name, path: join(folder, entry) }];
  });
  if (tasks.length > 0) return tasks;
  throw new InputError(
    `${folder}: no task found. It needs a file or folder named after one of ${TASK_NAMES.join(', ')}.`,
  );
}
