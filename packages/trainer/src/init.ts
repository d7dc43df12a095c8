// Starting from an existing model. `name` is what messages call it.
import { type BltConfig, BltModel, countParameters, upcycle } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { presetForSize } from './recipes.js';
import { type Choices, chooseSettings, overridesOf, type Settings } from './settings.js';

const isUpcycled = (stored: BltConfig, wanted: BltConfig): boolean =>
  stored.moe.router === 'dense' && wanted.moe.router !== 'dense';

/** Refuses settings that the stored weights do not fit. */
function demandSameShape(name: string, stored: BltConfig, wanted: BltConfig): void {
  if (stored.moe.router !== 'dense' && stored.moe.router !== wanted.moe.router) {
    const remedy = 'Leave --router out, or start from a dense model.';
    throw new InputError(
      `${name} has the ${stored.moe.router} router, which cannot become ${wanted.moe.router}. ${remedy}`,
    );
  }
  const shapesOf = (config: BltConfig): string[] =>
    new BltModel(config).parameters.list().map((parameter) => `${parameter.name} [${parameter.shape.join(', ')}]`);
  const [have, want] = [stored, isUpcycled(stored, wanted) ? { ...wanted, moe: stored.moe } : wanted].map(shapesOf);
  const odd = have.find((shape) => !want.includes(shape)) ?? want.find((shape) => !have.includes(shape));
  if (odd) throw new InputError(`The settings change the shape of ${name}, at ${odd}. Leave them out, or drop --init.`);
}

/** The model keeps its shape, entropy model and threshold, so the choices come back with those added. */
export function chooseForInit(given: Choices, stored: BltConfig, name: string): [Choices, Settings] {
  const chosen = overridesOf(given);
  const frozen = chosen['entropyTraining.steps'] ? {} : { 'entropyTraining.steps': 0, meanPatchLength: null };
  const preset = given.preset ?? presetForSize(countParameters(stored).active);
  const choices = { preset, minutes: given.minutes, overrides: { ...frozen, ...chosen } };
  const settings = chooseSettings(choices, stored);
  demandSameShape(name, stored, settings.model);
  return [choices, settings];
}

/**
 * A copy of `source` under the wanted config, upcycled if that is sparse and the source is dense. With `consume` the
 * source is disposed on the way, so that a large model is not held twice.
 */
export async function copyInitial(
  source: BltModel,
  wanted: BltConfig,
  { seed, consume }: { seed: number; consume: boolean },
): Promise<BltModel> {
  if (isUpcycled(source.config, wanted)) {
    const { router, experts, topK, expertWidth } = wanted.moe;
    const sparse = await upcycle(source, { router, experts, topK, expertWidth, seed }).finally(() => {
      if (consume) source.dispose();
    });
    return copyInitial(sparse, wanted, { seed, consume: true });
  }
  const model = new BltModel(wanted);
  const targets = model.parameters.list();
  for (const [i, parameter] of source.parameters.list().entries()) {
    targets[i].assign(await parameter.read());
    if (consume) parameter.dispose();
  }
  return model;
}
