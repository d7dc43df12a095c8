import { InputError } from '@entropy-moe/core';
import { type ByRole, rowStride, type TrainingConfig } from './config.js';

export interface Recipe {
  /** The model preset that it trains. */
  model: string;
  /** Its step counts are those for a large corpus. */
  training: TrainingConfig;
  /** On a smaller corpus, the default steps stop after this many passes; null to keep them. */
  maxEpochs: number | null;
}

const evenly = { matrix: 1, output: 1, head: 1, embedding: 1, hash: 1, router: 1 };
const everyRole: ByRole = { ...evenly, norm: 1 };

/** Plain AdamW with one rate, as the PyTorch peer has it. The other recipes are changes to this one. */
const plain: TrainingConfig = {
  steps: 1000,
  warmupSteps: 50,
  schedule: 'hold',
  decayFraction: 0.5,
  rateFloor: 0,
  seed: 0,
  rows: 8,
  rowLength: 256,
  rowUnit: 'bytes',
  accumulation: 1,
  precision: 'float32',
  optimizer: 'adamw',
  muonFeedForward: true,
  rate: 3e-3,
  muonRate: 0.01,
  beta1: 0.9,
  beta2: 0.95,
  epsilon: 1e-8,
  clipNorm: 1,
  weightDecay: 0.1,
  rateFactors: everyRole,
  weightDecayFactors: { ...everyRole, norm: 0, router: 0 },
  initScales: evenly,
  balanceCoefficient: 0.02,
  balanceWeighting: 'bytes',
  meanPatchLength: 4.5,
  entropyTraining: { steps: 600, rows: 16, rowLength: 128, rate: 0.01, warmupSteps: 20 },
  heldOutBytes: 1_000_000,
  validateEvery: 250,
  validationBytes: 8192,
  checkpointEvery: 0,
  checkpointSeconds: 20,
};

const tiny: TrainingConfig = {
  ...plain,
  steps: 3500,
  optimizer: 'muon',
  rateFactors: { ...everyRole, embedding: 3, head: 2 },
  // Hash rows start near zero, so that an n-gram that training has not met adds no noise.
  initScales: { ...evenly, output: 0.3, head: 0.5, hash: 0.05 },
  entropyTraining: { ...plain.entropyTraining, steps: 400 },
};

const small: TrainingConfig = {
  ...tiny,
  steps: 20_000,
  warmupSteps: 200,
  rowLength: 512,
  rate: 1.5e-3,
  muonRate: 5e-3,
  entropyTraining: { steps: 2000, rows: 16, rowLength: 256, rate: 5e-3, warmupSteps: 50 },
  validateEvery: 500,
  validationBytes: 32_768,
  checkpointSeconds: 120,
};

/** The paper's continuation of BLT-1B. It leaves betas and clipping unstated, so those are Meta's defaults. */
const paper: TrainingConfig = {
  ...plain,
  steps: 30_000,
  warmupSteps: 0,
  schedule: 'constant',
  seed: 42,
  rows: 6,
  rowLength: 256,
  rowUnit: 'patches',
  rate: 1e-5,
  weightDecayFactors: everyRole,
  entropyTraining: { steps: 10_000, rows: 8, rowLength: 2048, rate: 4e-4, warmupSteps: 500 },
  heldOutBytes: 2_000_000,
  validateEvery: 1000,
  validationBytes: 65_536,
  checkpointSeconds: 900,
};

/** BLT's settings for training from random weights. */
const blt1b: TrainingConfig = { ...paper, rate: 4e-4, warmupSteps: 2000, schedule: 'cosine' };

/** In a third pass the hash tables learn the text by heart, and the held-out loss rises. */
const EPOCHS = 2;

const recipes = new Map<string, Recipe>([
  ['tiny', { model: 'tiny', training: tiny, maxEpochs: EPOCHS }],
  ['small', { model: 'small', training: small, maxEpochs: EPOCHS }],
  ['blt-1b', { model: 'blt-1b', training: blt1b, maxEpochs: EPOCHS }],
  ['paper', { model: 'blt-1b', training: paper, maxEpochs: null }],
  ['bench-xs', { model: 'bench-xs', training: { ...plain, rowLength: 128 }, maxEpochs: EPOCHS }],
  ['bench-s', { model: 'bench-s', training: plain, maxEpochs: EPOCHS }],
  ['bench-m', { model: 'bench-m', training: { ...plain, rows: 6, rowLength: 1024 }, maxEpochs: EPOCHS }],
]);

export function recipeOf(preset: string): Recipe {
  const recipe = recipes.get(preset);
  if (recipe) return recipe;
  throw new InputError(`Unknown preset "${preset}". Choose one of ${[...recipes.keys()].join(', ')}.`);
}

/** The preset whose recipe suits an existing model with this many active parameters. */
export function presetForSize(active: number): string {
  if (active < 3e6) return 'tiny';
  return active < 2e8 ? 'small' : 'paper';
}

/** The steps of both models on `bytes` of training text, unless the user chooses them. */
export function defaultSteps(
  { training, maxEpochs }: Recipe,
  config: TrainingConfig,
  bytes: number,
  processes: number,
): { steps: number; entropySteps: number } {
  const within = (most: number, bytesPerStep: number): number =>
    maxEpochs === null ? most : Math.min(most, Math.ceil((maxEpochs * bytes) / bytesPerStep));
  const { rows, rowLength } = config.entropyTraining;
  return {
    steps: within(training.steps, config.rows * rowStride(config) * config.accumulation * processes),
    entropySteps: within(training.entropyTraining.steps, rows * rowLength),
  };
}
