import { InputError, kindOf } from '@entropy-moe/core';
import type { BltModel } from './model.js';

/** @internal Throws an `InputError` that starts with `source` if `model` is something else, such as a promise or a path. */
export function requireModel(model: BltModel, source: string): void {
  // Not `instanceof`, since a project may hold two copies of this package.
  if (model?.config && model.parameters) return;
  const hint = typeof model === 'string' ? ' Open it first with `await loadModel(folder)`.' : '';
  throw new InputError(`${source} needs a model, but got ${kindOf(model)}.${hint}`);
}

export const brokenLogits = (consequence: string): InputError =>
  new InputError(
    `The model's logits are NaN or infinite, so ${consequence}. ` +
      'Its weights are damaged, or its training diverged: train again with a lower rate.',
  );
