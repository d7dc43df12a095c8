// From what the user asks for to all that a run on disk needs. Every refusal happens here, and later stages only read the result.
import { z } from 'zod';
import type { Dataset } from '../../data/dataset.js';
import { planWarnings } from '../../data/warnings.js';
import { precisionNotes } from '../../optimize/precision.js';
import type { RaceOptions } from '../../run/race.js';
import { recipeOf } from '../../settings/recipes.js';
import { notePath, readNote, writeNote } from '../corpus/cache.js';
import type { IngestOptions } from '../corpus/corpus.js';
import { Corpora } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import { startNew } from './new-run.js';
import type { PlanOptions } from './options.js';
import { startResumed } from './resume.js';

/** Close it when done. */
export interface PreparedRun {
  state: RunState;
  /** Where the first weights come from: a checkpoint, a model, or the seed. */
  weights: 'saved' | { init: string } | 'random';
  dataset: Dataset;
  /** Sentences on how the data was read: files left out and why, encodings, hints. */
  notes: string[];
  /** Sentences on why the model or its figure may disappoint. Under a time limit, they change with the steps in `state`. */
  warnings(): string[];
  close(): void;
}

/** Finding the shared text may take a pass over the whole corpus, so it is done once. */
async function sharedShareOf(dataset: Dataset, { data, val }: RunState, signal?: AbortSignal): Promise<number> {
  const note = notePath(['shared text', data.digest, val?.digest, dataset.training.length]);
  return readNote(note, z.number()) ?? writeNote(note, await dataset.sharedShare(signal));
}

export async function prepareRun(
  options: PlanOptions,
  {
    saved,
    processes = 1,
    skipRace,
    onRace,
    ...reading
  }: { saved?: RunState; processes?: number } & RaceOptions & Omit<IngestOptions, 'read'> = {},
): Promise<PreparedRun> {
  const { init, minutes } = options;
  const start = saved
    ? startResumed(saved, options, processes)
    : await startNew(options, processes, { skipRace, onRace, signal: reading.signal });
  const corpora = await Corpora.open(options, {
    ...reading,
    resumed: saved?.data.digest,
    resumedVal: saved?.val?.digest,
  });
  try {
    const { state, dataset, ...chosen } = await start(corpora);
    const config = state.settings.training;
    const notes = [...corpora.notes, ...(chosen.notes ?? []), ...precisionNotes(config.precision, saved?.arithmetic)];
    if (saved && minutes) notes.push('A resumed run keeps its own plan, so --minutes changes nothing.');
    const weights = saved ? 'saved' : init === undefined ? 'random' : { init };
    const run = { recipe: recipeOf(state.preset), processes, fromScratch: state.init === null };
    const shared = await sharedShareOf(dataset, state, reading.signal);
    const warnings = (): string[] => [
      ...corpora.warnings,
      ...(chosen.warnings ?? []),
      ...planWarnings(config, dataset, run, shared),
    ];
    return { state, weights, dataset, notes, warnings, close: () => corpora.close() };
  } catch (error) {
    corpora.close();
    throw error;
  }
}
