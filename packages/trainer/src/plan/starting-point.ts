// The settings of a preset or of a stored model, with the user's choices and before the data has had its say.
import { type BltConfig, BltModel, countParameters } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { presetForSize } from '../settings/recipes.js';
import { type Choices, chooseSettings, overridesOf, type Settings } from '../settings/settings.js';

export interface InitialModel {
  config: BltConfig;
  /** What messages call it. */
  name: string;
}

export const isUpcycled = (stored: BltConfig, wanted: BltConfig): boolean =>
  stored.moe.router === 'dense' && wanted.moe.router !== 'dense';

/** Refuses settings that the stored weights do not fit. */
function checkSameShape(name: string, stored: BltConfig, wanted: BltConfig): void {
  if (stored.moe.router !== 'dense' && stored.moe.router !== wanted.moe.router) {
    const remedy = 'Leave --router out, or start from a dense model.';
    throw new InputError(
      `${name} has the ${stored.moe.router} router, which cannot become ${wanted.moe.router}. ${remedy}`,
    );
  }
  const shapesOf = (config: BltConfig): string[] =>
    new BltModel(config).parameters.list().map((parameter) => `${parameter.name} [${parameter.shape.join(', ')}]`);
  // The global feed-forward blocks may be removed.
  const kept =
    wanted.global.ffnWidth === 0 && stored.moe.router === 'dense'
      ? { ...stored, global: { ...stored.global, ffnWidth: 0 } }
      : stored;
  const [have, want] = [kept, isUpcycled(stored, wanted) ? { ...wanted, moe: stored.moe } : wanted].map(shapesOf);
  const odd = have.find((shape) => !want.includes(shape)) ?? want.find((shape) => !have.includes(shape));
  if (odd) throw new InputError(`The settings change the shape of ${name}, at ${odd}. Leave them out, or drop --init.`);
}

/**
 * It needs no data, so a mistake in the choices shows before any is read. A stored model keeps its shape, entropy model
 * and threshold, so the choices come back with those added.
 */
export function startingPoint(given: Choices, init?: InitialModel): { choices: Choices; settings: Settings } {
  if (!init) return { choices: given, settings: chooseSettings(given) };
  const chosen = overridesOf(given);
  const frozen = chosen['entropyTraining.steps'] ? {} : { 'entropyTraining.steps': 0, meanPatchLength: null };
  const preset = given.preset ?? presetForSize(countParameters(init.config).active);
  const choices = {
    preset,
    template: given.template,
    minutes: given.minutes,
    overrides: { ...frozen, matchDenseRate: true, expertTurns: 1, ...chosen },
  };
  const settings = chooseSettings(choices, init.config);
  checkSameShape(init.name, init.config, settings.model);
  return { choices, settings };
}
