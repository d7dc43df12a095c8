// Keeps the files of the held-out text out of the training data, and notices others that look held out.
import { realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type DataOptions, listSources } from '@entropy-moe/data';

/** How to read a run's data and its held-out data. `targets` are those of the data alone. */
export interface RunReadOptions extends DataOptions {
  /** For each held-out file, a file whose lines are the completions of its lines. */
  valTargets?: string | string[];
}

export const heldOutReading = ({ valTargets, ...read }: RunReadOptions): DataOptions => ({
  ...read,
  targets: valTargets,
});

/** What to read as training data. */
export interface TrainingSources {
  sources: string[];
  read: DataOptions;
  notes: string[];
  warnings: string[];
}

const HELD_OUT_WORD = /^(test|tests|testing|val|valid|validation|dev|eval|heldout|holdout)$/;
const DATA_FILE = /\.(txt|raw|tokens|jsonl|ndjson|json|csv|tsv|parquet|arrow|feather|xlsx)(\.\w+)?$/i;
const MOST_NAMED = 3;

function inWords(paths: string[]): string {
  const more = paths.length - MOST_NAMED;
  return paths.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** The same for every name of a file; undefined for what is no file. */
function identityOf(path: string): string | undefined {
  const stats = path === '-' ? undefined : statSync(path, { bigint: true, throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  return stats.ino === 0n ? realpathSync(path) : `${stats.dev}:${stats.ino}`;
}

/** The words of a file's name, after the name of its folder. */
const wordsOf = (path: string): string[] =>
  [basename(dirname(path)), ...basename(path).split(/[^a-z]+/i)].map((word) => word.toLowerCase());

/** Beside a training split, any file with such a word is another split. Otherwise the word must be its whole name. */
function splitWarnings(paths: string[]): string[] {
  const files = paths.filter((path) => DATA_FILE.test(path));
  const hasTrainingSplit = files.some((path) => wordsOf(path).some((word) => /^train(ing)?$/.test(word)));
  const suspects = files.filter((path) => {
    const words = hasTrainingSplit ? wordsOf(path) : [basename(path).split('.')[0].toLowerCase()];
    return words.some((word) => HELD_OUT_WORD.test(word));
  });
  if (suspects.length === 0 || suspects.length === paths.length) return [];
  const problem = `${inWords(suspects)} ${suspects.length > 1 ? 'are' : 'is'} being trained on`;
  return [`${problem}, though named like held-out text. To keep such a file out, name only the training files.`];
}

/**
 * `data` without the files of `val`, whether they are named, in a folder or under a pattern. If that would leave
 * nothing, the user is scoring the training text on purpose or by mistake, and the check for shared text says so.
 */
export async function trainingSources(
  data: string[],
  val: string[],
  { valTargets = [], ...read }: RunReadOptions = {},
): Promise<TrainingSources> {
  const pathsOf = async (sources: string[]): Promise<string[]> =>
    (await listSources(sources, read)).map(({ path }) => path);
  const heldOut = new Set((await pathsOf(val)).map(identityOf).filter((identity) => identity !== undefined));
  const isHeldOut = (path: string): boolean => heldOut.size > 0 && heldOut.has(identityOf(path) ?? '');
  const all = await pathsOf(data);
  const kept = all.filter((path) => !isHeldOut(path));
  if (kept.length === 0 || kept.length === all.length) {
    return { sources: data, read, notes: [], warnings: splitWarnings(all) };
  }
  // The reader leaves out what it finds in folders and under patterns, but never a file that is named.
  const named = data.filter(isHeldOut);
  return {
    sources: data.filter((source) => !isHeldOut(source)),
    read: { ...read, exclude: [...(read.exclude ?? []), ...val, ...[valTargets].flat()] },
    notes: named.length > 0 ? [`Left out ${inWords(named)}, which ${named.length > 1 ? 'are' : 'is'} held out.`] : [],
    warnings: splitWarnings(kept),
  };
}
