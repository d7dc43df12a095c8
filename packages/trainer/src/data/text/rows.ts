// Text is trained on in rows that are cut from it at any place.
import type { TrainingSequence } from '@entropy-moe/blt-model';
import { cutPatches, type PatchingConfig } from '@entropy-moe/patcher';
import { type MicroBatches, readRows } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import { RowOrder } from '../../batches/row-order.js';
import type { IdStream } from '../../batches/stream.js';
import { rowStride, type TrainingConfig } from '../../settings/config.js';

/** The sequences cut off after `count` patches; undefined if they do not go beyond that. */
function firstPatches(
  row: TrainingSequence[],
  count: number,
  patching: PatchingConfig,
): TrainingSequence[] | undefined {
  let left = count;
  for (const [i, sequence] of row.entries()) {
    const { lengths } = cutPatches(sequence, patching);
    if (lengths.length > left) {
      const end = lengths.slice(0, left).reduce((sum, length) => sum + length, 0);
      const { ids, targets, entropies } = sequence;
      const last = { ids: ids.subarray(0, end), targets: targets.subarray(0, end), entropies };
      return end > 0 ? [...row.slice(0, i), last] : row.slice(0, i);
    }
    left -= lengths.length;
  }
  return undefined;
}

export function shuffledRows(
  text: IdStream,
  entropies: StreamEntropies,
  config: TrainingConfig,
  patching: PatchingConfig,
): MicroBatches {
  const { rows, rowLength, rowUnit, seed } = config;
  const stride = rowStride(config);
  const order = new RowOrder(text.length, stride, `rows ${seed}`);
  const read = (starts: number[], span: number): Promise<TrainingSequence[][]> =>
    readRows(
      text,
      entropies,
      starts.map((start) => [start, Math.min(start + span, text.length)]),
    );

  /** Reads on until the row has its patches. Text with hardly any boundaries gives a shorter row, not a huge one. */
  async function rowOfPatches(start: number): Promise<TrainingSequence[]> {
    for (let halves = 3; ; halves++) {
      const [row] = await read([start], Math.ceil((halves * stride) / 2));
      const cut = firstPatches(row, rowLength, patching);
      if (cut || halves === 8) return cut ?? row;
    }
  }

  return async (microBatch) => {
    const starts = Array.from({ length: rows }, (_, row) => order.startOf(microBatch * rows + row));
    const found = rowUnit === 'bytes' ? await read(starts, stride) : [];
    if (rowUnit === 'patches') for (const start of starts) found.push(await rowOfPatches(start));
    return found.flat();
  };
}
