// What a finished run reports about its model.
import type { BltModel } from '@entropy-moe/blt-model';
import { bitsPerByte, describeAnswers, evaluatePairs } from '@entropy-moe/eval';
import { piecesOf } from '../../batches/stream.js';
import { ExampleStream } from '../../data/pairs/examples.js';
import { sampleOf } from '../../data/text/sample.js';
import { answerWarnings, resultWarnings } from '../../data/warnings.js';
import type { TrainOptions, TrainResult } from '../options.js';
import type { Plan } from '../plan/plan.js';

export type Outcome = Omit<TrainResult, 'preset' | 'seconds' | 'peakMemoryBytes' | 'out'>;

/** The options of `train` that have no bearing on the model. */
export type Hooks = Pick<TrainOptions, 'signal' | 'onProgress' | 'sampleBytes' | 'skipScoring'>;

export async function outcomeOf(
  model: BltModel,
  { state, text: training, heldOut }: Plan,
  hooks: Hooks,
): Promise<Outcome> {
  const { signal, onProgress, sampleBytes = 300 } = hooks;
  const { seed, steps } = state.settings.training;
  if (hooks.skipScoring) return { bitsPerByte: Number.NaN, steps, heldOutBytes: 0, sample: '', warnings: [] };
  let done = 0;
  async function advance({ bytes }: { bytes: number }): Promise<void> {
    done += bytes;
    onProgress?.({ type: 'evaluating', bytes: done });
    await new Promise(setImmediate);
    signal?.throwIfAborted();
  }
  if (heldOut instanceof ExampleStream) {
    const scores = await evaluatePairs(model, heldOut.pairs(), { onAnswer: advance });
    const { bytes: heldOutBytes, ...figures } = scores;
    const warnings = answerWarnings(scores, (training as ExampleStream).count);
    return { ...figures, steps, heldOutBytes, sample: describeAnswers(scores.answers), warnings };
  }
  const score = await bitsPerByte(model, piecesOf(heldOut), { onBatch: advance });
  const sample = await sampleOf(model, sampleBytes, seed, state.data.documents);
  const warnings = resultWarnings(score.bitsPerByte, training, heldOut);
  return { bitsPerByte: score.bitsPerByte, steps, heldOutBytes: score.bytes, sample, warnings };
}
