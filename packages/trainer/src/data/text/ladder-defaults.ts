// Adapts a recipe of the ladder to the length of its run: the passes, the noise, the copy drill, the rows and the windows.

import { COUNTED_IDS } from '../../batches/noise.js';
import type { IdStream } from '../../batches/stream.js';
import type { Draft } from '../../plan/draft.js';
import { bytesPerStep, rowStride } from '../../settings/config.js';
import { clamp } from '../../settings/numbers.js';
import { EPOCHS, type Recipe } from '../../settings/recipes.js';
import { copyableShare } from './repeats.js';

/** A shorter run does better without the drill. */
export const LEAST_DRILLED_STEPS = 900;
/** With noise, a text can be read more often than `EPOCHS`, and a short one as often as the drill needs. */
const PASSES = { usual: 2.7, most: 5.2 };
const NOISE = { perPass: 0.18, most: 0.7 };
/** Long rows pay only once the model can copy. */
const UNDRILLED = { rowLength: 256, decoder: 64, global: 32 };
/** The most of a row that the decoder's window may span, so that the model learns what a sliding window looks like. */
const WINDOW_SHARE = 7 / 8;
/** Likewise for the global window, which counts patches. */
const PATCHES_PER_BYTE = 3 / 16;
const LONGEST_ROW = 1024;

/** The most passes that a new model makes over `bytes` of text by default. */
export function passesOnLadder({ training }: Recipe, bytes: number): number {
  if (bytes > COUNTED_IDS) return EPOCHS;
  return clamp((LEAST_DRILLED_STEPS * bytesPerStep(training)) / bytes, PASSES.usual, PASSES.most);
}

/** Changes the row length and keeps the batch size, unless the user has shaped the batch. */
function suggestRows(draft: Draft, rowLength: number): void {
  const { training } = draft.settings;
  if ('rowLength' in draft.chosen || 'rows' in draft.chosen || training.rowUnit !== 'bytes') return;
  draft.suggest({ rowLength, rows: Math.max(1, Math.round((training.rows * training.rowLength) / rowLength)) });
}

/** For a new model that will make about so many steps and passes over `bytes` of text. */
export function adaptLadderToLength(
  draft: Draft,
  { steps, passes, bytes }: Record<'steps' | 'passes' | 'bytes', number>,
): void {
  const hashNoise = Number(clamp(NOISE.perPass * (passes - 1), 0, NOISE.most).toFixed(1));
  if (bytes <= COUNTED_IDS) draft.suggest({ hashNoise });
  if (steps < LEAST_DRILLED_STEPS) draft.suggest({ copySteps: 0 });
  const drilled = Boolean(draft.settings.training.copySteps);
  if (!drilled) suggestRows(draft, UNDRILLED.rowLength);

  const { model, training } = draft.settings;
  const row = rowStride(training);
  const narrow = (name: 'encoder' | 'decoder' | 'global', most: number): void => {
    const { window } = model[name];
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.min(window, Math.ceil(most)) });
  };
  narrow('encoder', row / 2);
  narrow('decoder', drilled ? WINDOW_SHARE * row : Math.min(UNDRILLED.decoder, row / 2));
  narrow('global', drilled ? PATCHES_PER_BYTE * row : Math.min(UNDRILLED.global, row / 8));
}

/** A trained model would unlearn the far end of its window on rows that are shorter. */
export function keepReach(draft: Draft): void {
  const { model, training } = draft.settings;
  const needed = Math.round((model.decoder.window ?? 0) / WINDOW_SHARE);
  if (needed > training.rowLength && needed <= LONGEST_ROW) suggestRows(draft, needed);
}

/** On less text, the copy drill takes so many passes that `tiny` does better. */
const LEAST_LADDER_BYTES = 360_000;

/**
 * On a few megabytes, copying is all that the ladder has over `tiny`, whose network is larger. Novels are at about 1%,
 * and lose; Wikipedia is at 2.5%, and gains. tooling/benchmarks/defaults.ts measures this choice.
 */
const LEAST_COPYABLE_SHARE = 0.02;

export function suitsLadder(text: IdStream, steps = LEAST_DRILLED_STEPS): boolean {
  if (text.length < LEAST_LADDER_BYTES || steps < LEAST_DRILLED_STEPS) return false;
  return text.length > COUNTED_IDS || copyableShare(text) >= LEAST_COPYABLE_SHARE;
}
