// Fits how far a model sees: the copy drill, the rows and the windows. Long rows pay only once it can copy.
import { rowStride } from './config.js';
import type { Draft } from './draft.js';
import type { Recipe } from './recipes.js';

/** A run must be this many times as long as the drill to gain by it. */
const LEAST_DRILLS = 1.5;
/** Without the drill. */
const SHORT_ROW = 256;
/** The most of a row that the decoder's window may span, so that the model learns what a sliding window looks like. */
const WINDOW_SHARE = 7 / 8;

/** Changes the row length and keeps the batch size, unless the user has shaped the batch. */
function suggestRows(draft: Draft, rowLength: number): void {
  const { training } = draft.settings;
  if ('rowLength' in draft.chosen || 'rows' in draft.chosen || training.rowUnit !== 'bytes') return;
  draft.suggest({ rowLength, rows: Math.max(1, Math.round((training.rows * training.rowLength) / rowLength)) });
}

/** For a new model of the ladder. `steps` is about how many it will make. */
export function fitReach(draft: Draft, recipe: Recipe, steps: number): void {
  const { copySteps = 0 } = recipe.training;
  if (steps < LEAST_DRILLS * copySteps) draft.suggest({ copySteps: 0 });
  if (!draft.settings.training.copySteps) suggestRows(draft, SHORT_ROW);

  const { model, training } = draft.settings;
  const row = rowStride(training);
  const share = Math.min(1, row / recipe.training.rowLength);
  for (const name of ['decoder', 'global'] as const) {
    const { window } = model[name];
    if (window !== null) draft.suggest({ [`${name}.window`]: Math.ceil(share * window) });
  }
  if (model.encoder.window !== null)
    draft.suggest({ 'encoder.window': Math.min(model.encoder.window, Math.ceil(row / 2)) });
}

/** A trained model would unlearn the far end of its window on rows that are shorter. */
export function keepReach(draft: Draft, longestRow: number): void {
  const { model, training } = draft.settings;
  const needed = Math.round((model.decoder.window ?? 0) / WINDOW_SHARE);
  if (needed > training.rowLength && needed <= longestRow) suggestRows(draft, needed);
}
