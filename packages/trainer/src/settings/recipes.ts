import { InputError } from '@entropy-moe/core';
import type { ByRole, TrainingConfig } from './config.js';
import { clamp } from './numbers.js';

/** A recipe holds as written from the larger size up, and in its small form up to the smaller. Between, they are blended. */
const SMALL_TEXT_BYTES = 30_000;
export const LARGE_TEXT_BYTES = 250_000;

/** 1 for a small text and 0 for a large one. In between it falls with the logarithm of the size. */
export const smallnessOf = (bytes: number): number =>
  clamp(Math.log(LARGE_TEXT_BYTES / bytes) / Math.log(LARGE_TEXT_BYTES / SMALL_TEXT_BYTES), 0, 1);

/** What a recipe becomes on a small text. */
export interface SmallTextRecipe {
  /** Passes over the text: of a main model from random weights, and of the entropy model. */
  passes: number;
  entropyPasses: number;
  inputNoise: number;
  hashNoise: number;
  /** A trained model has more to forget than a small text can teach, so it gets a lower rate. */
  continuedRate: number;
  /** The factor on the row length and on the windows. */
  rowShare: number;
  /** Values by dotted key. */
  training: Record<string, number>;
  global: Record<string, number>;
  /** The byte layers' windows and the n-gram sizes stay the preset's. */
  keepsByteLayers?: boolean;
}

export interface Recipe {
  /** The model preset that it trains. */
  model: string;
  /** Its step counts are those for a large corpus. */
  training: TrainingConfig;
  /** On a smaller corpus, the default steps stop after this many passes; null to keep them. */
  maxEpochs: number | null;
  /** Without it, only the steps and the warm-ups follow the size of the text. */
  smallText?: SmallTextRecipe;
}

const evenly = { matrix: 1, output: 1, head: 1, embedding: 1, hash: 1, router: 1 };
const everyRole: ByRole = { ...evenly, norm: 1 };

/** Plain AdamW with one rate, as the PyTorch peer has it. The other recipes are changes to this one. */
const plain: TrainingConfig = {
  steps: 1000,
  expectedSteps: null,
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
  expertTurns: 1,
  matchDenseRate: false,
  trainOnly: 'all',
  recompute: false,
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
  inputNoise: 0,
  hashNoise: 0,
  augmentation: 0,
  copySteps: 0,
  balanceCoefficient: 0.02,
  balanceWeighting: 'bytes',
  selectionBiasRate: 0.01,
  zLossCoefficient: 0,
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

/** Many small steps, with noise and decay against learning the text by heart, on a model that is a few megabytes. */
const tinyOnSmallText: SmallTextRecipe = {
  passes: 12,
  entropyPasses: 4,
  inputNoise: 0.07,
  hashNoise: 0.8,
  continuedRate: 2e-3,
  rowShare: 0.25,
  training: {
    rows: 4,
    rate: 5e-3,
    beta2: 0.999,
    weightDecay: 0.5,
    'rateFactors.head': 4,
    'rateFactors.hash': 0.5,
    'initScales.embedding': 4,
    'entropyTraining.rows': 2,
  },
  global: { 'global.layers': 1, 'global.ffnWidth': 96 },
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

/** Whoever asks for the larger network gets it. */
const smallOnSmallText: SmallTextRecipe = {
  ...tinyOnSmallText,
  continuedRate: 1e-3,
  training: { ...tinyOnSmallText.training, rows: 2, rate: 2.5e-3, 'entropyTraining.rows': 1 },
  global: {},
};

/** Short patches leave less of each word to the byte layers. */
const thin: TrainingConfig = { ...tiny, meanPatchLength: 3 };

/** Its shape is its purpose, so that stays. */
const thinOnSmallText: SmallTextRecipe = { ...tinyOnSmallText, global: {}, keepsByteLayers: true };

/** The recipe for the ladder's shape of that size. Its steps read the bytes that it suits best. */
function sized(size: number): Recipe {
  const rows = 2 * size;
  const training: TrainingConfig = {
    ...tiny,
    steps: Math.max(4500, (18_000 * 3 ** (size - 2)) / rows),
    decayFraction: 0.8,
    rows,
    rowLength: 1024,
    expertTurns: 4,
    matchDenseRate: true,
    rate: 6e-3,
    muonRate: 0.015,
    beta2: 0.999,
    weightDecay: 0.02,
    rateFactors: { ...tiny.rateFactors, hash: 0.7 },
    initScales: { ...tiny.initScales, embedding: 4 },
    copySteps: 600,
    entropyTraining: { ...plain.entropyTraining, steps: 150 },
    checkpointSeconds: 15 * 2 ** size,
  };
  const smallText = { ...tinyOnSmallText, rowShare: 1 / 16, global: {} };
  return { model: `size-${size}`, training, maxEpochs: EPOCHS, smallText };
}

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

/** Without noise, in a third pass the hash tables learn the text by heart, and the held-out loss rises. */
export const EPOCHS = 2;

/** From small to large. */
export const LADDER = [1, 2, 3, 4, 5].map(sized);

const recipes = new Map<string, Recipe>([
  ['tiny', { model: 'tiny', training: tiny, maxEpochs: EPOCHS, smallText: tinyOnSmallText }],
  ['small', { model: 'small', training: small, maxEpochs: EPOCHS, smallText: smallOnSmallText }],
  ['thin', { model: 'thin', training: thin, maxEpochs: EPOCHS, smallText: thinOnSmallText }],
  ...LADDER.map((recipe): [string, Recipe] => [recipe.model, recipe]),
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
