// From what the user asks for to all that a run needs. Every refusal happens here, and later stages only read the plan.
import type { Overrides } from '@entropy-moe/core';
import type { IdStream } from '../../batches/stream.js';
import { precisionNotes } from '../../optimize/precision.js';
import type { IngestOptions } from '../corpus/corpus.js';
import { Corpora } from '../corpus/split.js';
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
