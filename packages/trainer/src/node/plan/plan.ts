// From what the user asks for to all that a run needs. Every refusal happens here, and later stages only read the plan.
import { statSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { InputError, type Overrides } from '@entropy-moe/core';
import { precisionNotes } from '../../precision.js';
import type { IdStream } from '../../stream.js';
import type { IngestOptions } from '../corpus/corpus.js';
import { Corpora, listOf } from '../corpus/split.js';
import type { RunState } from '../folder/checkpoint.js';
import type { PlanOptions } from '../options.js';
import { type Advice, adviceOn } from './advice.js';
import { overridesToRepeat, startNew } from './new-run.js';
import { startResumed } from './resume.js';

/** Close it when done. */
export interface Plan extends Advice {
  state: RunState;
  /** Where the first weights come from: a checkpoint, a model, or the seed. */
  weights: 'saved' | { init: string } | 'random';
  text: IdStream;
  heldOut: IdStream;
  /** For a run with a time limit, once its steps are known: its warnings, and if it is new, how to repeat it. */
  review(): Promise<{ warnings: string[]; repeatWith?: Overrides }>;
  close(): void;
}

/** Refuses a training folder that would change the run's own inputs. */
export function demandSeparateFolder({ out, data, val, init }: PlanOptions): void {
  if (init !== undefined && relative(init, out) === '') {
    throw new InputError(`--out would replace the --init model ${init}. Choose another folder, or use --resume.`);
  }
  for (const source of [...listOf(data), ...listOf(val)]) {
    const isFolder = statSync(source, { throwIfNoEntry: false })?.isDirectory();
    // Readers pass over hidden folders, and a path that leads outside starts with dots too.
    if (
      !isFolder ||
      relative(source, out)
        .split(sep)
        .some((name) => name.startsWith('.'))
    )
      continue;
    throw new InputError(`${out} lies inside ${source}, so its files would be read as data. Choose another --out.`);
  }
}

export async function planRun(
  options: PlanOptions,
  { saved, processes = 1, ...reading }: { saved?: RunState; processes?: number } & Omit<IngestOptions, 'read'> = {},
): Promise<Plan> {
  const { init, minutes } = options;
  const start = saved ? startResumed(saved, options, processes) : await startNew(options, processes);
  const corpora = await Corpora.open(options, { ...reading, resumed: saved?.data.digest });
  try {
    const state = await start(corpora);
    const { training: text, heldOut } = corpora.split(state.settings);
    const { notes, warnings } = await adviceOn(state, corpora, reading.signal);
    notes.push(...precisionNotes(state.settings.training.precision, saved?.arithmetic));
    if (saved && minutes) notes.push('A resumed run keeps its own plan, so --minutes changes nothing.');
    const weights = saved ? 'saved' : init === undefined ? 'random' : { init };
    const review: Plan['review'] = async () => ({
      warnings: (await adviceOn(state, corpora)).warnings,
      ...(!saved && { repeatWith: await overridesToRepeat(state, options, corpora) }),
    });
    return { state, weights, text, heldOut, notes, warnings, review, close: () => corpora.close() };
  } catch (error) {
    corpora.close();
    throw error;
  }
}
