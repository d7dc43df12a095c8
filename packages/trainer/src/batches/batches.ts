// The rows of each step. They depend on the data, the seed and the batch settings, and never on the router.
import type { BltConfig, TrainingSequence } from '@entropy-moe/blt-model';
import { InputError, Random } from '@entropy-moe/core';
import { cutPatches, type PatchingConfig } from '@entropy-moe/patcher';
import { answerTargets, ExampleStream } from '../data/pairs/examples.js';
import type { ProcessGroup } from '../optimize/group.js';
import type { Example } from '../optimize/objective.js';
import { rowStride, type TrainingConfig } from '../settings/config.js';
import { withCopyDrill } from './copy-drill.js';
import type { StreamEntropies } from './entropies.js';
import { HashNoise, withInputNoise } from './noise.js';
import { exampleOrder, RowOrder } from './row-order.js';
import { examplesOf, type IdStream } from './stream.js';

/** A model cannot learn anything from less. */
const LEAST_BYTES = 1000;

/** Refuses training text that cannot fill two rows. */
export function checkEnoughText(text: IdStream, config: TrainingConfig): void {
  const { steps, rowLength } = config.entropyTraining;
  const forMain = text instanceof ExampleStream ? 0 : Math.max(LEAST_BYTES, 2 * rowStride(config));
  const needed = Math.max(forMain, steps > 0 ? 2 * rowLength : 0);
  if (text.length > needed) return;
  const remedy = needed > LEAST_BYTES ? ', or set a smaller rowLength and entropyTraining.rowLength' : '';
  throw new InputError(
    `Too little text: about ${text.length} bytes are left to train on, and more than ${needed} are needed. ` +
      `Add text${remedy}. Useful models start at some tens of kilobytes.`,
  );
}

/** Gives the entropy model's batch for the step that follows `stepsDone`. */
export function entropyBatches(text: IdStream, config: TrainingConfig): (stepsDone: number) => Example[][] {
  const { rows, rowLength } = config.entropyTraining;
  const order = new RowOrder(text.length, rowLength, `entropy rows ${config.seed}`);
  return (stepsDone) => {
    const starts = Array.from({ length: rows }, (_, row) => order.startOf(stepsDone * rows + row));
    return [starts.flatMap((start) => examplesOf(text.read(start, start + rowLength + 1)))];
  };
}

/** For each [start, end] stretch, its sequences. The id at `end` is the last target. */
export async function readRows(
  text: IdStream,
  entropies: StreamEntropies,
  stretches: [number, number][],
): Promise<TrainingSequence[][]> {
  const values = await entropies.read(stretches);
  return stretches.map(([start, end], row) =>
    examplesOf(text.read(start, Math.min(end + 1, text.length))).map(({ ids, targets, offset }) => ({
      ids,
      targets,
      entropies: values[row].subarray(offset, offset + ids.length),
    })),
  );
}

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

/** Whole examples in place of rows: as many for each micro-batch as hold the bytes of its rows, on average. */
function wholeExamples(
  text: ExampleStream,
  entropies: StreamEntropies,
  config: TrainingConfig,
): (microBatch: number) => Promise<TrainingSequence[]> {
  const { offsets, count, length } = text;
  const each = Math.max(1, Math.round((config.rows * rowStride(config) * count) / length));
  const order = exampleOrder(count, `examples ${config.seed}`);
  return async (microBatch) => {
    const chosen = Array.from({ length: each }, (_, i) => order(microBatch * each + i));
    // The last turn's end is only a target, and EOS not even that.
    const values = await entropies.read(chosen.map((i) => [offsets[i], offsets[i + 1] - 2]));
    return chosen.map((i, row) => {
      const ids = text.read(offsets[i], offsets[i + 1]);
      return { ids: ids.subarray(0, -2), targets: answerTargets(ids).subarray(0, -2), entropies: values[row] };
    });
  };
}

/**
 * Gives this rank's micro-batches for the step that follows `stepsDone`. Ranks take turns, so N ranks see exactly
 * the micro-batches that one process sees with N times the accumulation.
 */
export function mainBatches(
  text: IdStream,
  entropies: StreamEntropies,
  config: TrainingConfig,
  { patching, hash, encoder }: Pick<BltConfig, 'patching' | 'hash' | 'encoder'>,
  { rank, size }: Pick<ProcessGroup, 'rank' | 'size'>,
): (stepsDone: number) => Promise<TrainingSequence[][]> {
  const { rows, rowLength, rowUnit, accumulation, inputNoise, copySteps = 0, seed } = config;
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

  async function cutRows(microBatch: number): Promise<TrainingSequence[]> {
    const starts = Array.from({ length: rows }, (_, row) => order.startOf(microBatch * rows + row));
    const found = rowUnit === 'bytes' ? await read(starts, stride) : [];
    if (rowUnit === 'patches') for (const start of starts) found.push(await rowOfPatches(start));
    return found.flat();
  }

  const hashNoise = config.hashNoise ? new HashNoise(hash, text, config.hashNoise) : undefined;
  const sequencesOf = text instanceof ExampleStream ? wholeExamples(text, entropies, config) : cutRows;
  return async (stepsDone) => {
    const microBatches: TrainingSequence[][] = [];
    for (let turn = 0; turn < accumulation; turn++) {
      const microBatch = (stepsDone * accumulation + turn) * size + rank;
      const plain = await sequencesOf(microBatch);
      const random = new Random(seed, 'noise', microBatch * rows);
      const clean = stepsDone < copySteps ? withCopyDrill(plain, stepsDone / copySteps, encoder.window, random) : plain;
      const noisy = inputNoise ? withInputNoise(clean, inputNoise, random) : clean;
      microBatches.push(hashNoise ? noisy.map((sequence) => hashNoise.apply(sequence, random)) : noisy);
    }
    return microBatches;
  };
}
