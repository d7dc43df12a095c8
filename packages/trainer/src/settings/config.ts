import { validate } from '@entropy-moe/core';
import type { ParameterRole } from '@entropy-moe/nn';
import type { Precision } from '@entropy-moe/tensor';
import { z } from 'zod';

export type ByRole = Record<ParameterRole, number>;

export interface ScheduleConfig {
  steps: number;
  warmupSteps: number;
  /** What follows the warm-up. `hold` keeps the full rate, then falls linearly over the last `decayFraction` of the steps. */
  schedule: 'constant' | 'cosine' | 'linear' | 'hold';
  decayFraction: number;
  /** The share of the full rate at which a decay ends. */
  rateFloor: number;
}

/** Everything that defines a run but its model and data. Plain data that survives JSON. */
export interface TrainingConfig extends ScheduleConfig {
  /**
   * The length of run that the defaults for the warm-up, the noise and the copy drill are chosen for; `steps` if null.
   * A time limit sets it from the measured speed.
   */
  expectedSteps?: number | null;
  seed: number;
  /** Rows in one micro-batch. */
  rows: number;
  rowLength: number;
  rowUnit: 'bytes' | 'patches';
  /** Micro-batches per update, in each process. */
  accumulation: number;
  /** Of the main model's matrix products; `float32` unless given. Weights, routers and the entropy model stay float32. */
  precision?: Precision;
  /** `muon` applies to the hidden matrices, and leaves all else to AdamW. */
  optimizer: 'adamw' | 'muon';
  /** Whether those include the global feed-forward blocks and the experts. False unless given; the presets set it. */
  muonFeedForward?: boolean;
  /**
   * Muon moves each expert only every so many steps, and then that much further, so that experts cost it no more than a
   * dense block does. Never less often than every `moe.experts / moe.topK` steps. 1 unless given; the ladder sets it.
   */
  expertTurns?: number;
  /** Update half-width experts so that a group of them that is always chosen together learns as its dense block would. */
  matchDenseRate?: boolean;
  /**
   * The parts that are trained, with commas between: `all` (the default), `all-but-hash`, `routers`, `experts`, or the
   * experts of some layers, as in `experts:3` or `experts:21-24`. The rest is frozen.
   */
  trainOnly?: string;
  /** Keep only each block's input for the backward pass, and compute the rest again. It changes no result. */
  recompute?: boolean;
  rate: number;
  muonRate: number;
  /** Also Muon's momentum. */
  beta1: number;
  beta2: number;
  epsilon: number;
  /** 0 turns clipping off. */
  clipNorm: number;
  weightDecay: number;
  rateFactors: ByRole;
  weightDecayFactors: ByRole;
  /** Factors on the standard deviation of the start values. */
  initScales: Omit<ByRole, 'norm'>;
  /** The chance that a byte of the main model's input is replaced by another from its batch. The targets stay true. */
  inputNoise?: number;
  /** The chance that an n-gram that occurs once in the text reads another row of its hash table; less for commoner ones. */
  hashNoise?: number;
  /**
   * How much each example of a task is changed, from 0 to 1. Under `plain` it is the chance that its copied words are replaced
   * by random ones, under `aligned` that an earlier action is hidden, and under `labels` that a word is dropped.
   */
  augmentation?: number;
  /** In so many first steps, the main model's rows are filled with repeats, so that it learns to copy. For plain text. */
  copySteps?: number;
  balanceCoefficient: number;
  balanceWeighting: 'bytes' | 'patches';
  /** How far a step moves each bias of a model with `moe.selectionBias`; 0.01 unless given. */
  selectionBiasRate?: number;
  /** The weight of the routers' z-loss; 0 unless given. */
  zLossCoefficient?: number;
  /** What the patch threshold is calibrated to; null keeps the threshold of the model config. */
  meanPatchLength: number | null;
  /** The entropy model is trained first, with these settings. Its rows count bytes. */
  entropyTraining: { steps: number; rows: number; rowLength: number; rate: number; warmupSteps: number };
  /** The most bytes that the held-out tenth may have. */
  heldOutBytes: number;
  /** Steps between validations on `validationBytes` of the held-out text; 0 for none. */
  validateEvery: number;
  validationBytes: number;
  /** A checkpoint is saved after this many steps or seconds, whichever comes first; 0 turns either off. */
  checkpointEvery: number;
  checkpointSeconds: number;
}

const count = z.int().positive();
const whole = z.int().nonnegative();
const amount = z.number().nonnegative();
const byRole = z.strictObject({
  matrix: amount,
  output: amount,
  head: amount,
  embedding: amount,
  hash: amount,
  norm: amount,
  router: amount,
});

const schema = z.strictObject({
  steps: count,
  expectedSteps: count.nullable().default(null),
  warmupSteps: whole,
  schedule: z.enum(['constant', 'cosine', 'linear', 'hold']),
  decayFraction: amount.max(1),
  rateFloor: amount.max(1),
  seed: z.int(),
  rows: count,
  rowLength: count.min(2),
  rowUnit: z.enum(['bytes', 'patches']),
  accumulation: count.max(65_536),
  // The defaults are the rules of runs that were stored without these two settings.
  precision: z.enum(['float32', 'bfloat16']).default('float32'),
  muonFeedForward: z.boolean().default(false),
  optimizer: z.enum(['adamw', 'muon']),
  expertTurns: count.default(1),
  matchDenseRate: z.boolean().default(false),
  trainOnly: z.string().default('all'),
  recompute: z.boolean().default(false),
  rate: amount,
  muonRate: amount,
  beta1: amount.lt(1),
  beta2: amount.lt(1),
  epsilon: z.number().positive(),
  clipNorm: amount,
  weightDecay: amount,
  rateFactors: byRole,
  weightDecayFactors: byRole,
  initScales: byRole.omit({ norm: true }),
  inputNoise: amount.lt(1).default(0),
  hashNoise: amount.max(1).default(0),
  augmentation: amount.max(1).default(0),
  copySteps: whole.default(0),
  balanceCoefficient: amount,
  balanceWeighting: z.enum(['bytes', 'patches']),
  selectionBiasRate: amount.default(0.01),
  zLossCoefficient: amount.default(0),
  meanPatchLength: z.number().min(1).nullable(),
  entropyTraining: z.strictObject({
    steps: whole,
    rows: count,
    rowLength: count.min(2),
    rate: amount,
    warmupSteps: whole,
  }),
  heldOutBytes: count,
  validateEvery: whole,
  validationBytes: count.max(2 ** 26),
  checkpointEvery: whole,
  checkpointSeconds: amount,
});

/** Checks a config and returns a copy. An error starts with `source`. */
export function validateTrainingConfig(config: unknown, source = 'Training settings'): TrainingConfig {
  return validate(schema, config, source);
}

/** What estimates take for the mean patch length where it is not calibrated. */
export const USUAL_PATCH_LENGTH = 4.5;

/** The distance in bytes between the starts of neighbouring rows. */
export function rowStride({ rowLength, rowUnit, meanPatchLength }: TrainingConfig): number {
  return rowUnit === 'bytes' ? rowLength : Math.round(rowLength * (meanPatchLength ?? USUAL_PATCH_LENGTH));
}

/** The bytes that one update reads in all processes; an estimate if rows are counted in patches. */
export function bytesPerStep(config: TrainingConfig, processes = 1): number {
  return config.rows * rowStride(config) * config.accumulation * processes;
}

/** The share of the steps after which the rate begins to fall. */
export const constantShare = ({ schedule, decayFraction }: ScheduleConfig): number =>
  ({ constant: 1, hold: 1 - decayFraction, cosine: 0, linear: 0 })[schedule];
