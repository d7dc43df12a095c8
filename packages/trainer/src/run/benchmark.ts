import { BltModel, countParameters, type TrainingSequence } from '@entropy-moe/blt-model';
import {
  encode,
  InputError,
  mean,
  median,
  Random,
  refuseUnknownOptions,
  type Text,
  VOCAB_SIZE,
} from '@entropy-moe/core';
import { fitRoutingScale } from '@entropy-moe/moe-router';
import { calibrateThreshold, cutPatches } from '@entropy-moe/patcher';
import type { Precision } from '@entropy-moe/tensor';
import { fastestPrecision } from '../optimize/precision.js';
import { type StepMetrics, Trainer } from '../optimize/trainer.js';
import { CHOICES, type Choices, chooseSettings, type Settings } from '../settings/settings.js';

/** What `benchmarkTraining` has measured. */
export interface TrainingSpeed {
  /** From the median update. */
  bytesPerSecond: number;
  precision: Precision;
  /** Those that are trained: all but the entropy model's. */
  parameters: number;
  /** All updates together. */
  seconds: number;
  meanPatchLength: number;
  /** Experts that got a patch, averaged over layers and updates; 0 in a dense model. Idle experts cost no time. */
  expertsInUse: number;
}

const WARM_UP_STEPS = 2;

/** Entropies of the next id given the last two, from counts in the text itself. */
function countedEntropies(ids: Int32Array): Float32Array {
  const contextAt = (t: number): number => (ids[t - 1] ?? 0) * VOCAB_SIZE + ids[t];
  const counts = new Map<number, Float64Array>();
  for (let t = 0; t + 1 < ids.length; t++) {
    const row = counts.get(contextAt(t)) ?? new Float64Array(VOCAB_SIZE).fill(1e-3);
    row[ids[t + 1]]++;
    counts.set(contextAt(t), row);
  }
  const entropies = new Map<number, number>();
  for (const [context, row] of counts) {
    const total = row.reduce((sum, count) => sum + count);
    entropies.set(
      context,
      row.reduce((sum, count) => sum - (count / total) * Math.log(count / total), 0),
    );
  }
  return new Float32Array(ids.length).map((_, t) => entropies.get(contextAt(t)) ?? 0);
}

/** One update, and how long it took. */
export type TimedStep = StepMetrics & { seconds: number };

/**
 * Makes and times updates of a new model on rows of `ids`, which must be longer than a row, until `enough` says so.
 * Entropies come from a count table before the clock starts, as cached ones would.
 */
export async function timeSteps(
  ids: Int32Array,
  { model: shape, training }: Settings,
  enough: (steps: TimedStep[]) => boolean | Promise<boolean>,
): Promise<TimedStep[]> {
  const { rows, rowLength, accumulation, seed } = training;
  const config = structuredClone(shape);
  const entropies = countedEntropies(ids);
  const random = new Random(seed, 'benchmark');
  const drawRow = (): TrainingSequence => {
    const start = random.integer(ids.length - rowLength);
    const end = start + rowLength;
    return {
      ids: ids.subarray(start, end),
      entropies: entropies.subarray(start, end),
      targets: ids.subarray(start + 1, end + 1),
    };
  };
  const sample = Array.from({ length: Math.ceil(100_000 / rowLength) }, drawRow);
  if (training.meanPatchLength) config.patching = calibrateThreshold(sample, config.patching, training.meanPatchLength);
  const patches = sample.map((row) => cutPatches(row, config.patching));
  config.moe.scale = fitRoutingScale({
    lengths: patches.flatMap((row) => row.lengths),
    entropies: patches.flatMap((row) => row.entropies),
  });

  const model = BltModel.create(config, seed, training.initScales);
  const trainer = new Trainer(model, training);
  const steps: TimedStep[] = [];
  try {
    while (!(await enough(steps))) {
      const start = performance.now();
      const metrics = await trainer.step(
        Array.from({ length: accumulation }, () => Array.from({ length: rows }, drawRow)),
      );
      steps.push({ ...metrics, seconds: (performance.now() - start) / 1000 });
    }
    return steps;
  } finally {
    trainer.dispose();
    model.dispose();
  }
}

/**
 * Times whole updates (batching, forward, backward, clipping, optimiser) of a new model on the active backend; by default
 * 30 of preset `bench-s`, in float32. Entropies come from a count table before the clock starts, as cached ones would.
 */
export async function benchmarkTraining(text: Text, choices: Choices = {}): Promise<TrainingSpeed> {
  refuseUnknownOptions(choices, CHOICES, 'benchmarkTraining');
  const { preset = 'bench-s', steps = 30 } = choices;
  const asked = choices.precision ?? choices.overrides?.precision;
  const precision = asked === 'auto' ? fastestPrecision() : choices.precision;
  const { model: config, training } = chooseSettings({ ...choices, preset, steps, precision });
  const { rows, rowLength, accumulation } = training;
  const ids = encode(text, { bos: false });
  if (steps <= WARM_UP_STEPS) throw new InputError(`A benchmark needs more than ${WARM_UP_STEPS} steps.`);
  if (ids.length <= rowLength) {
    throw new InputError(`The text has ${ids.length} bytes, and this benchmark needs more than ${rowLength}.`);
  }
  const timed = await timeSteps(ids, { model: config, training }, ({ length }) => length === steps);
  const seconds = timed.map((step) => step.seconds);
  const inUse = ({ expertLoad }: TimedStep): number =>
    mean(expertLoad.map((loads) => loads.filter((load) => load > 0).length)) || 0;
  const bytesPerStep = accumulation * rows * rowLength;
  const { all, entropyModel } = countParameters(config);
  return {
    bytesPerSecond: Math.round(bytesPerStep / median(seconds.slice(WARM_UP_STEPS))),
    precision: training.precision ?? 'float32',
    parameters: all - entropyModel,
    seconds: mean(seconds) * steps,
    meanPatchLength: bytesPerStep / mean(timed.map(({ patches }) => patches)),
    expertsInUse: mean(timed.map(inUse)),
  };
}
