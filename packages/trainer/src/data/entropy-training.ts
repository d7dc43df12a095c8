// The entropy model reads any kind of data as plain text, so its rules are the same for all.
import { InputError } from '@entropy-moe/core';
import type { Draft } from '../plan/draft.js';
import type { TrainingConfig } from '../settings/config.js';
import { between } from '../settings/numbers.js';
import { type Recipe, smallnessOf } from '../settings/recipes.js';

/** A model cannot learn anything from less text. */
export const LEAST_TEXT_BYTES = 1000;

/** On few `ids`, the entropy model stops after a few passes. */
export function limitEntropySteps(draft: Draft, { maxEpochs, smallText }: Recipe, ids: number): void {
  if (maxEpochs === null) return;
  const { steps, rows, rowLength } = draft.settings.training.entropyTraining;
  const passes = between(maxEpochs, smallText?.entropyPasses ?? maxEpochs, smallnessOf(ids));
  draft.suggest({ 'entropyTraining.steps': Math.min(steps, Math.ceil((passes * ids) / (rows * rowLength))) });
}

/** Refuses `ids` that cannot fill two of the entropy model's rows, or are no more than the main model needs. */
export function checkEnoughIds(ids: number, { entropyTraining }: TrainingConfig, forMainModel = 0): void {
  const needed = Math.max(forMainModel, entropyTraining.steps > 0 ? 2 * entropyTraining.rowLength : 0);
  if (ids > needed) return;
  const remedy = needed > LEAST_TEXT_BYTES ? ', or set a smaller rowLength and entropyTraining.rowLength' : '';
  throw new InputError(
    `Too little text: about ${ids} bytes are left to train on, and more than ${needed} are needed. ` +
      `Add text${remedy}. Useful models start at some tens of kilobytes.`,
  );
}
