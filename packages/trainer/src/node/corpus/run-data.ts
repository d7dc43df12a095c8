// Opens a run's data with its held-out data. A resumed run gets them as it first read them.
import { InputError } from '@entropy-moe/core';
import type { DataOptions } from '@entropy-moe/data';
import { type Corpus, canReadAgain, type IngestOptions, openCorpus } from './corpus.js';
import { heldOutReading, type RunReadOptions, trainingSources } from './held-out-files.js';

export interface RunSources {
  data: string[];
  val: string[];
  read: RunReadOptions;
}

export interface RunData {
  data: Corpus;
  val?: Corpus;
  notes: string[];
  warnings: string[];
}

export interface OpenOptions extends Omit<IngestOptions, 'read'> {
  /** The digests of the data and of the held-out data that a resumed run began with. */
  resumed?: string;
  resumedVal?: string;
}

const AS_BEFORE =
  'This run began with an earlier version, which read these files differently, and it goes on with that reading. ' +
  'To learn from the files as they are read now, start a new run.';

function close({ data, val }: Partial<RunData>): void {
  data?.close();
  val?.close();
}

async function openFilled(sources: string[], options: IngestOptions): Promise<Corpus> {
  const corpus = await openCorpus(sources, options);
  if (corpus.facts.bytes > 0) return corpus;
  corpus.close();
  const name = sources.map((source) => (source === '-' ? 'standard input' : source)).join(', ') || 'data';
  const problem = `${name}: there is no text in it, or every document is empty. Give a file with some text.`;
  throw new InputError([problem, ...corpus.warnings, ...corpus.notes].join('\n'));
}

function checkSameKind(data: Corpus, val: Corpus | undefined, sources: RunSources): void {
  if (!val || !val.facts.turns === !data.facts.turns) return;
  const [pairs, text] = data.facts.turns ? [sources.data, sources.val] : [sources.val, sources.data];
  const remedy = sources.read.targets ? 'Give its targets with --val-targets.' : "--val must be of the data's kind.";
  throw new InputError(
    `${pairs.join(', ')} holds prompts with completions, and ${text.join(', ')} plain text. ${remedy}`,
  );
}

/** Unless `withHeldOut`, the files of the held-out data are left out of the data. */
async function openBoth(sources: RunSources, options: IngestOptions, withHeldOut = false): Promise<RunData> {
  const { read } = sources;
  const open = (paths: string[], how: DataOptions): Promise<Corpus> => openFilled(paths, { ...options, read: how });
  // The held-out text is usually the smaller, so a mistake in it shows at once.
  const val = sources.val.length > 0 ? await open(sources.val, heldOutReading(read)) : undefined;
  let data: Corpus | undefined;
  try {
    const training = await trainingSources(sources.data, withHeldOut ? [] : sources.val, read);
    data = await open(training.sources, training.read);
    checkSameKind(data, val, sources);
    const all = (kind: 'notes' | 'warnings'): string[] => [
      ...new Set([training, data, val].flatMap((one) => one?.[kind] ?? [])),
    ];
    return { data, val, notes: all('notes'), warnings: all('warnings') };
  } catch (error) {
    close({ data, val });
    throw error;
  }
}

/** Undefined for a refusal, which only means that this is not how the run read its files. */
const unlessRefused = (error: unknown): undefined | Promise<never> =>
  error instanceof InputError ? undefined : Promise.reject(error);

export async function openRunData(
  sources: RunSources,
  { resumed, resumedVal, ...options }: OpenOptions,
): Promise<RunData> {
  const { data, val, read } = sources;
  if (data.includes('-') && val.includes('-')) {
    throw new InputError('Standard input can be read only once. Give the data or --val as a file.');
  }
  if (read.valTargets && val.length === 0) {
    throw new InputError('--val-targets holds the targets of --val. Give --val too, or drop it.');
  }
  const opening = openBoth(sources, options);
  if (!resumed) return opening;
  const isAsBegun = (opened: RunData): boolean =>
    opened.data.facts.digest === resumed && (resumedVal === undefined || opened.val?.facts.digest === resumedVal);
  const current = await opening.catch(unlessRefused);
  if (current && isAsBegun(current)) return current;
  try {
    if (read.targets || read.valTargets || !(await canReadAgain([...data, ...val]))) return await opening;
    // A run of checkpoint version 1 also trained on its --val files.
    for (const withHeldOut of val.length > 0 ? [false, true] : [false]) {
      const earlier = await openBoth({ data, val, read: { ...read, compat: '0.1' } }, options, withHeldOut).catch(
        unlessRefused,
      );
      if (earlier && isAsBegun(earlier)) {
        close(current ?? {});
        return { ...earlier, warnings: withHeldOut ? earlier.warnings : [AS_BEFORE, ...earlier.warnings] };
      }
      close(earlier ?? {});
    }
  } catch (error) {
    close(current ?? {});
    throw error;
  }
  return opening;
}
