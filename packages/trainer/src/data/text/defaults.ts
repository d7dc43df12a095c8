// The settings for plain text, which follow its size.
import type { IdStream } from '../../batches/stream.js';
import type { RunFacts } from '../../plan/data-facts.js';
import { chose, type Draft } from '../../plan/draft.js';
import { bytesPerStep } from '../../settings/config.js';
import { between, clamp, rounded } from '../../settings/numbers.js';
import { LADDER, LARGE_TEXT_BYTES, type Recipe, type SmallTextRecipe, smallnessOf } from '../../settings/recipes.js';
import { limitEntropySteps } from '../entropy-training.js';
import { hashSizesFor } from './hash-sizes.js';
import { adaptLadderToLength, keepReach, passesOnLadder } from './ladder-defaults.js';

const ROW_MULTIPLE = 16;
const HASH_ROWS = { least: 8192, perByte: 0.3 };
/** Muon's cost per step is the same for any batch. With fewer bytes than this it triples the time, and gains nothing. */
const LEAST_MUON_BYTES = 1024;

/** The most passes that the main model makes over `bytes` of text by default; null if its steps are fixed. */
export function defaultPasses(recipe: Recipe, bytes: number, fromScratch: boolean): number | null {
  const { maxEpochs, smallText } = recipe;
  if (maxEpochs === null || !smallText || !fromScratch) return maxEpochs;
  if (LADDER.includes(recipe) && bytes >= LARGE_TEXT_BYTES) return passesOnLadder(recipe, bytes);
  return between(maxEpochs, smallText.passes, smallnessOf(bytes));
}

function suggestHashRows(draft: Draft, text: IdStream): void {
  const { sizes, functions, vocabulary } = draft.settings.model.hash;
  const rows = Math.max(HASH_ROWS.least, HASH_ROWS.perByte * text.length);
  const enough = Math.ceil(rows / Math.max(1, sizes.length * functions));
  draft.suggest({ 'hash.vocabulary': Math.min(vocabulary, enough) });
}

function suggestShape(draft: Draft, small: SmallTextRecipe, text: IdStream, rowShare: number): void {
  const { encoder, decoder, global } = draft.settings.model;
  // Whoever shapes the global model expects the rest of it to be the preset's.
  if (!chose(draft, /^global\./)) draft.blend(small.global, smallnessOf(text.length));
  // Windows stay shorter than the rows, so that the model learns what a sliding window looks like.
  for (const [name, { window }] of Object.entries(small.keepsByteLayers ? { global } : { encoder, decoder, global })) {
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.ceil(rowShare * window) });
  }
  if (!small.keepsByteLayers) draft.suggest({ 'hash.sizes': hashSizesFor(text) });
  suggestHashRows(draft, text);
}

/** Returns the row length as a share of the recipe's. */
function suggestBatch(draft: Draft, small: SmallTextRecipe, text: IdStream, run: RunFacts): number {
  const { recipe, processes, fromScratch } = run;
  const full = recipe.training;
  const inMultiples = (length: number): number => ROW_MULTIPLE * Math.round(length / ROW_MULTIPLE);
  const short = inMultiples(full.rowLength * between(1, small.rowShare, smallnessOf(text.length)));
  // A trained model keeps its windows, and needs rows that are longer than they are.
  const needed = fromScratch ? 0 : inMultiples(2 * (draft.settings.model.decoder.window ?? full.rowLength));
  const rowLength = clamp(needed, short, full.rowLength);
  draft.suggest({ rowLength, rows: Math.max(1, Math.round((draft.settings.training.rows * short) / rowLength)) });

  // With `expectedSteps`, the run repeats one whose steps were not known when its batch was chosen.
  if ('steps' in draft.chosen && !draft.chosen.expectedSteps) {
    // Few steps get a larger batch, up to the recipe's own, so that they still read the text.
    const { training } = draft.settings;
    const wanted = ((defaultPasses(recipe, text.length, fromScratch) ?? 0) * text.length) / training.steps;
    const most = (full.rows * full.rowLength) / rowLength;
    const rows = Math.min(most, (training.rows * wanted) / bytesPerStep(training, processes));
    draft.suggest({ rows: Math.max(training.rows, Math.round(rows)) });
  }
  return rowLength / full.rowLength;
}

function applySmallTextDefaults(draft: Draft, small: SmallTextRecipe, text: IdStream, run: RunFacts): void {
  const { processes, fromScratch } = run;
  draft.blend({ ...small.training, ...(!fromScratch && { rate: small.continuedRate }) }, smallnessOf(text.length));
  const rowShare = suggestBatch(draft, small, text, run);
  if (fromScratch) suggestShape(draft, small, text, rowShare);
  const batch = bytesPerStep(draft.settings.training, processes);
  if (batch < LEAST_MUON_BYTES && !('muonRate' in draft.chosen)) draft.suggest({ optimizer: 'adamw' });
}

const isNewOnLadder = (text: IdStream, { recipe, fromScratch }: RunFacts): boolean =>
  fromScratch && text.length >= LARGE_TEXT_BYTES && LADDER.includes(recipe);

export function applyTextDefaults(draft: Draft, text: IdStream, run: RunFacts & { timed: boolean }): void {
  const { recipe, processes, fromScratch, timed } = run;
  const { smallText } = recipe;
  if (isNewOnLadder(text, run)) suggestHashRows(draft, text);
  else draft.suggest({ copySteps: 0 });
  if (smallText && text.length < LARGE_TEXT_BYTES) applySmallTextDefaults(draft, smallText, text, run);
  else if (smallText && !fromScratch) keepReach(draft);

  const { training } = draft.settings;
  const passes = defaultPasses(recipe, text.length, fromScratch);
  if (passes !== null) {
    const mostSteps = Math.ceil((passes * text.length) / bytesPerStep(training, processes));
    draft.suggest({ steps: timed ? mostSteps : Math.min(training.steps, mostSteps) });
  }
  limitEntropySteps(draft, recipe, text.length);
}

/** Noise keeps a small text from being learnt by heart, so it grows with the passes beyond those that a large text gets. */
function suggestNoise(draft: Draft, small: SmallTextRecipe, passes: number, [plain, most]: number[]): void {
  const excess = Math.log(clamp(passes, plain, most) / plain) / Math.log(small.passes / plain);
  draft.suggest({ inputNoise: rounded(small.inputNoise * excess), hashNoise: rounded(small.hashNoise * excess) });
}

export function applyTextLengthDefaults(draft: Draft, text: IdStream, run: RunFacts & { steps: number }): void {
  const { recipe, processes, fromScratch, steps } = run;
  const { training } = draft.settings;
  const passes = (steps * bytesPerStep(training, processes)) / text.length;
  if (isNewOnLadder(text, run)) adaptLadderToLength(draft, { steps, passes, bytes: text.length });
  if (!recipe.smallText || text.length >= LARGE_TEXT_BYTES) return;
  const usual = (isNew: boolean): number => defaultPasses(recipe, text.length, isNew) ?? 0;
  const hasUsualLength = !('steps' in draft.chosen || training.expectedSteps);
  suggestNoise(draft, recipe.smallText, hasUsualLength ? usual(fromScratch) : passes, [usual(false), usual(true)]);
}
