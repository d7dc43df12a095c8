import { validate } from '@entropy-moe/core';
import type { ParameterRole } from '@entropy-moe/nn';
import type { Precision } from '@entropy-moe/tensor';
import { z } from 'zod';

export type ByRole = Record<ParameterRole, number>;

/** How long a run is, and how its learning rate changes. */
export interface ScheduleConfig {
  /** Updates of the main model. */
  steps: number;
  /** The rate rises linearly over these. Unless set, they are at most a fifth of the steps. */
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
  /** In `rowUnit`s. Rows of patches start `rowLength` × `meanPatchLength` bytes apart, and end at four times that. */
  rowLength: number;
  rowUnit: 'bytes' | 'patches';
  /** Micro-batches per update, in each process. The gradient is that of one large batch, but for the balance penalty. */
  accumulation: number;
  /** Of the main model's matrix products; `float32` unless given. Weights, routers and the entropy model stay float32. */
  precision?: Precision;
  /** `muon` applies to the hidden matrices, and leaves all else to AdamW. */
  optimizer: 'adamw' | 'muon';
  /** Whether those include the global feed-forward blocks and the experts. False unless given; the presets set it. */
  muonFeedForward?: boolean;
  /**
   * Muon moves each expert only every so many steps, and then that much further, so that experts cost it no more than a
   * dense block does. Never less often than every `moe.experts / moe.topK` steps. 1 unless given; the sized presets set 4.
   */
  expertTurns?: number;
  /**
   * Half-width experts are mixed at one half each, so at equal rates they learn more slowly than a dense block. This multiplies the rate
   * of their output matrices by `moe.topK` and keeps their decay, and Muon takes each `moe.topK` neighbours as one matrix. On frozen
   * routes the loss then follows the dense one's, if `expertTurns` is 1 and `moe.topK` divides the number of experts. `--init` and the
   * sized presets set it.
   */
  matchDenseRate?: boolean;
  /**
   * The parts that are trained, with commas between: `all` (the default), `all-but-hash`, `routers`, `experts`, or the
   * experts of some layers, as in `experts:3` or `experts:21-24`. The rest is frozen.
   */
  trainOnly?: string;
  /** Keep only each block's input for the backward pass, and compute the rest again. It changes no result. */
  recompute?: boolean;
  /** The full learning rate of AdamW, and that of Muon. */
  rate: number;
  muonRate: number;
  /** Also Muon's momentum. */
  beta1: number;
  beta2: number;
  epsilon: number;
  /** 0 turns clipping off. */
  clipNorm: number;
  /** A hash row or an expert that a step does not use is left as it is. */
  weightDecay: number;
  /** Factors on the rate and on the decay, by a parameter's role, as in `rateFactors.hash`. */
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
  /**
   * In so many first steps on plain text, the model is taught to copy. In the first third, stretches of each row are overwritten with
   * earlier ones, and in the second in ever fewer rows. In the last, the encoder's window widens from 2 bytes to its own.
   */
  copySteps?: number;
  /** The weight of the penalty on uneven use of the experts, and what that use is counted in. */
  balanceCoefficient: number;
  balanceWeighting: 'bytes' | 'patches';
  /** How far a step moves each bias of a model with `moe.selectionBias`; 0.01 unless given. */
  selectionBiasRate?: number;
  /** The weight of the routers' z-loss; 0 unless given. */
  zLossCoefficient?: number;
  /** What the patch threshold is calibrated to; null keeps the threshold of the model config. */
  meanPatchLength: number | null;
  /** The entropy model is trained first, with these settings, AdamW and the `hold` schedule. Its rows count bytes. */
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
