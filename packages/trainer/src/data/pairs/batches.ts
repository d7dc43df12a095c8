import { PAD } from '@entropy-moe/core';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import { exampleOrder } from '../../batches/row-order.js';
import { rowStride, type TrainingConfig } from '../../settings/config.js';
import type { Turn } from './encoding.js';
import type { ExampleStream } from './examples.js';

/** For each id of an example, the next one if that belongs to an answer that is learnt or ends it, and otherwise PAD. */
export function answerTargets(ids: Int32Array, turns: Turn[]): Int32Array {
  const targets = new Int32Array(ids.length).fill(PAD);
  for (const { learnt, start, end } of turns) if (learnt) targets.set(ids.subarray(start, end + 1), start - 1);
  return targets;
}

/** Whole examples in place of rows: as many for each micro-batch as hold the bytes of its rows, on average. */
export function wholeExamples(text: ExampleStream, entropies: StreamEntropies, config: TrainingConfig): MicroBatches {
  const { offsets, count, length } = text;
  const each = Math.max(1, Math.round((config.rows * rowStride(config) * count) / length));
  const order = exampleOrder(count, `examples ${config.seed}`);
  return async (microBatch) => {
    const chosen = Array.from({ length: each }, (_, i) => order(microBatch * each + i));
    // The last turn's end is only a target, and EOS not even that.
    const values = await entropies.read(chosen.map((i) => [offsets[i], offsets[i + 1] - 2]));
    return chosen.map((i, row) => {
      const { ids, turns } = text.example(i);
      return { ids: ids.subarray(0, -2), targets: answerTargets(ids, turns).subarray(0, -2), entropies: values[row] };
    });
  };
}
