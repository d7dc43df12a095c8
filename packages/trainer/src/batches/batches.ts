// The rows of each step. They depend on the data, the seed and the batch settings, and never on the router.
import type { BltConfig, TrainingSequence } from '@entropy-moe/blt-model';
import { Random } from '@entropy-moe/core';
import type { PatchingConfig } from '@entropy-moe/patcher';
import type { ProcessGroup } from '../optimize/group.js';
import type { Example } from '../optimize/objective.js';
import type { TrainingConfig } from '../settings/config.js';
import { withCopyDrill } from './copy-drill.js';
import type { StreamEntropies } from './entropies.js';
import { HashNoise, withInputNoise } from './noise.js';
import { RowOrder } from './row-order.js';
import { examplesOf, type IdStream } from './stream.js';

/** The sequences of the micro-batch with this number, before any noise. */
export type MicroBatches = (microBatch: number) => Promise<TrainingSequence[]>;

/** What batches are drawn from. */
export interface BatchSource {
  /** All that is trained on, end to end. The entropy model and the calibration read it as it is. */
  training: IdStream;
  /** The main model's. `entropies` are those of `training`. */
  microBatches(entropies: StreamEntropies, config: TrainingConfig, patching: PatchingConfig): MicroBatches;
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

/**
 * Gives this rank's micro-batches for the step that follows `stepsDone`. Ranks take turns, so N ranks see exactly
 * the micro-batches that one process sees with N times the accumulation.
 */
export function mainBatches(
  data: BatchSource,
  entropies: StreamEntropies,
  config: TrainingConfig,
  { patching, hash, encoder }: Pick<BltConfig, 'patching' | 'hash' | 'encoder'>,
  { rank, size }: Pick<ProcessGroup, 'rank' | 'size'>,
): (stepsDone: number) => Promise<TrainingSequence[][]> {
  const { rows, accumulation, inputNoise, copySteps = 0, seed } = config;
  const hashNoise = config.hashNoise ? new HashNoise(hash, data.training, config.hashNoise) : undefined;
  const sequencesOf = data.microBatches(entropies, config, patching);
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
