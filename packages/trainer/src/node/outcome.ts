// What a finished run reports about its model.
import type { BltModel } from '@entropy-moe/blt-model';
import { bitsPerByte, describeAnswers, evaluatePairs } from '@entropy-moe/eval';
import { ExampleStream } from '../examples.js';
import { sampleOf } from '../sample.js';
import { piecesOf } from '../stream.js';
import { answerWarnings, resultWarnings } from '../warnings.js';
import type { RunState } from './checkpoint.js';
import type { TrainOptions, TrainResult } from './options.js';
import type { Corpora } from './split.js';

export type Outcome = Omit<TrainResult, 'seconds' | 'peakMemoryBytes' | 'out'>;

export async function outcomeOf(
  model: BltModel,
  state: RunState,
  corpora: Corpora,
  options: TrainOptions,
): Promise<Outcome> {
  const { signal, onProgress, sampleBytes = 300 } = options;
  const { seed, steps } = state.settings.training;
  const { training, heldOut } = corpora.split(state.settings);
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
