// Fits the settings that the user left open to the training text, the hardware, and the number of steps if given.
import { InputError } from '@entropy-moe/core';
import type { IdStream } from '../batches/stream.js';
import { fitToTask } from '../data/pairs/defaults.js';
import { ExampleStream } from '../data/pairs/examples.js';
import { fitToLadder, keepReach, passesOnLadder } from '../data/text/fit-ladder.js';
import { hashSizesFor } from '../data/text/hash-sizes.js';
import { fastestPrecision } from '../optimize/precision.js';
import { bytesPerStep } from '../settings/config.js';
import {
  LADDER,
  LARGE_TEXT_BYTES,
  type Recipe,
  recipeOf,
  SMALL_TEXT_BYTES,
  type SmallTextRecipe,
} from '../settings/recipes.js';
import { type Choices, overridesOf, type Settings } from '../settings/settings.js';
import { between, clamp, Draft, rounded } from './draft.js';

export interface Circumstances {
  text: IdStream;
  processes: number;
  /** The run starts from random weights, so the model's shape is still open. */
  fresh: boolean;
  /** About how many bytes a time limit allows. */
  timelyBytes?: number;
}

const ROW_MULTIPLE = 16;
const HASH_ROWS = { least: 8192, perByte: 0.3 };
/** Muon's cost per step is the same for any batch. With fewer bytes than this it triples the time, and gains nothing. */
const LEAST_MUON_BYTES = 1024;
/** The most of a run that a warm-up may take. */
const WARM_UP_SHARE = 0.2;

/** 1 for a small text and 0 for a large one. In between it falls with the logarithm of the size. */
const smallnessOf = (bytes: number): number =>
  clamp(Math.log(LARGE_TEXT_BYTES / bytes) / Math.log(LARGE_TEXT_BYTES / SMALL_TEXT_BYTES), 0, 1);

/** The most passes that the main model makes over `bytes` of text by default; null if its steps are fixed. */
export function defaultPasses(recipe: Recipe, bytes: number, fresh: boolean): number | null {
  const { maxEpochs, smallText } = recipe;
  if (maxEpochs === null || !smallText || !fresh) return maxEpochs;
  if (LADDER.includes(recipe) && bytes >= LARGE_TEXT_BYTES) return passesOnLadder(recipe, bytes);
  return between(maxEpochs, smallText.passes, smallnessOf(bytes));
}

function fitHashRows(draft: Draft, text: IdStream): void {
  const { sizes, functions, vocabulary } = draft.settings.model.hash;
  const rows = Math.max(HASH_ROWS.least, HASH_ROWS.perByte * text.length);
  const enough = Math.ceil(rows / Math.max(1, sizes.length * functions));
  draft.suggest({ 'hash.vocabulary': Math.min(vocabulary, enough) });
}

function fitShape(draft: Draft, small: SmallTextRecipe, text: IdStream, rowShare: number): void {
  const { encoder, decoder, global } = draft.settings.model;
  // Whoever shapes the global model expects the rest of it to be the preset's.
  if (!Object.keys(draft.chosen).some((key) => key.startsWith('global.'))) {
    draft.blend(small.global, smallnessOf(text.length));
  }
  // Windows stay shorter than the rows, so that the model learns what a sliding window looks like.
  for (const [name, { window }] of Object.entries(small.keepsByteLayers ? { global } : { encoder, decoder, global })) {
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.ceil(rowShare * window) });
  }
  if (!small.keepsByteLayers) draft.suggest({ 'hash.sizes': hashSizesFor(text) });
  fitHashRows(draft, text);
}

/** Fits the batch, and returns the row length as a share of the recipe's. */
function fitBatch(draft: Draft, recipe: Recipe, small: SmallTextRecipe, circumstances: Circumstances): number {
  const { text, processes, fresh } = circumstances;
  const full = recipe.training;
  const inMultiples = (length: number): number => ROW_MULTIPLE * Math.round(length / ROW_MULTIPLE);
  const short = inMultiples(full.rowLength * between(1, small.rowShare, smallnessOf(text.length)));
  // A trained model keeps its windows, and needs rows that are longer than they are.
  const needed = fresh ? 0 : inMultiples(2 * (draft.settings.model.decoder.window ?? full.rowLength));
  const rowLength = clamp(needed, short, full.rowLength);
  draft.suggest({ rowLength, rows: Math.max(1, Math.round((draft.settings.training.rows * short) / rowLength)) });

  if ('steps' in draft.chosen) {
    // Few steps get a larger batch, up to the recipe's own, so that they still read the text.
    const { training } = draft.settings;
    const wanted = ((defaultPasses(recipe, text.length, fresh) ?? 0) * text.length) / training.steps;
    const most = (full.rows * full.rowLength) / rowLength;
    const rows = Math.min(most, (training.rows * wanted) / bytesPerStep(training, processes));
    draft.suggest({ rows: Math.max(training.rows, Math.round(rows)) });
  }
  return rowLength / full.rowLength;
}

function fitToSmallText(draft: Draft, recipe: Recipe, small: SmallTextRecipe, circumstances: Circumstances): void {
  const { text, processes, fresh } = circumstances;
  draft.blend({ ...small.training, ...(!fresh && { rate: small.continuedRate }) }, smallnessOf(text.length));
  const rowShare = fitBatch(draft, recipe, small, circumstances);
  if (fresh) fitShape(draft, small, text, rowShare);

  const batch = bytesPerStep(draft.settings.training, processes);
  if (batch < LEAST_MUON_BYTES && !('muonRate' in draft.chosen)) draft.suggest({ optimizer: 'adamw' });

  // Noise keeps a text from being learnt by heart, so it grows with the passes beyond those that a large text gets.
  const [plain, usual, most] = [false, fresh, true].map((isFresh) => defaultPasses(recipe, text.length, isFresh) ?? 0);
  const passes = 'steps' in draft.chosen ? (draft.settings.training.steps * batch) / text.length : usual;
  const excess = Math.log(clamp(passes, plain, most) / plain) / Math.log(small.passes / plain);
  draft.suggest({ inputNoise: rounded(small.inputNoise * excess), hashNoise: rounded(small.hashNoise * excess) });
}

/** The settings of a new run. Those that `choices` names stay as they are. */
export function fitSettings(settings: Settings, choices: Choices, circumstances: Circumstances): Settings {
  const { text, processes, fresh, timelyBytes = Number.POSITIVE_INFINITY } = circumstances;
  const recipe = recipeOf(choices.preset ?? 'tiny');
  const draft = new Draft(settings, overridesOf(choices));
  draft.suggest({ precision: fastestPrecision() });
  const { smallText, maxEpochs } = recipe;
  const bytes = text.length;
  // Nothing can be fitted to no text, which `checkEnoughText` refuses.
  if (bytes === 0) return settings;
  const isTask = text instanceof ExampleStream;
  const isLarge = !isTask && bytes >= LARGE_TEXT_BYTES;
  if (!(fresh && isLarge)) draft.suggest({ copySteps: 0 });
  if (isTask) {
    if (draft.settings.training.copySteps)
      throw new InputError('copySteps is for plain text, and this data holds pairs. Leave it out.');
    fitToTask(draft, choices, { text, processes, fresh });
  } else if (smallText && !isLarge) fitToSmallText(draft, recipe, smallText, circumstances);
  else if (smallText && !fresh) keepReach(draft);

  const { training } = draft.settings;
  const entropy = training.entropyTraining;
  const passes = defaultPasses(recipe, bytes, fresh);
  if (passes !== null && maxEpochs !== null) {
    const entropyPasses = between(maxEpochs, smallText?.entropyPasses ?? maxEpochs, smallnessOf(bytes));
    const entropySteps = Math.ceil((entropyPasses * bytes) / (entropy.rows * entropy.rowLength));
    const mostSteps = Math.ceil((passes * bytes) / bytesPerStep(training, processes));
    if (!isTask) draft.suggest({ steps: choices.minutes ? mostSteps : Math.min(training.steps, mostSteps) });
    draft.suggest({ 'entropyTraining.steps': Math.min(entropy.steps, entropySteps) });
  }
  const { steps, entropyTraining } = draft.settings.training;
  if (fresh && isLarge && LADDER.includes(recipe)) {
    fitHashRows(draft, text);
    const batch = bytesPerStep(training, processes);
    const expected = Math.min(steps, timelyBytes / batch);
    fitToLadder(draft, { steps: expected, passes: (expected * batch) / bytes, bytes });
  }
  draft.suggest({
    warmupSteps: Math.min(training.warmupSteps, Math.floor(WARM_UP_SHARE * steps)),
    'entropyTraining.warmupSteps': Math.min(entropy.warmupSteps, Math.floor(WARM_UP_SHARE * entropyTraining.steps)),
  });
  return draft.settings;
}
