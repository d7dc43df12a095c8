// Starting from an existing model. `name` is what messages call it.
import { type BltConfig, BltModel, countParameters, planUpcycling } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { asBfloat16 } from '@entropy-moe/tensor-files';
import { presetForSize } from '../settings/recipes.js';
import { type Choices, chooseSettings, overridesOf, type Settings } from '../settings/settings.js';

const isUpcycled = (stored: BltConfig, wanted: BltConfig): boolean =>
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

/** The model keeps its shape, entropy model and threshold, so the choices come back with those added. */
export function chooseForInit(given: Choices, stored: BltConfig, name: string): [Choices, Settings] {
  const chosen = overridesOf(given);
  const frozen = chosen['entropyTraining.steps'] ? {} : { 'entropyTraining.steps': 0, meanPatchLength: null };
  const preset = given.preset ?? presetForSize(countParameters(stored).active);
  const choices = { preset, minutes: given.minutes, overrides: { ...frozen, matchDenseRate: true, ...chosen } };
  const settings = chooseSettings(choices, stored);
  checkSameShape(name, stored, settings.model);
  return [choices, settings];
}

export interface CopyOptions {
  seed: number;
  /** Dispose the source on the way, so that a large model is not held twice. */
  consume: boolean;
  /** With `consume`: the parameters that keep the form and place that the source has them in, such as bfloat16 or disk. */
  staysAsIs?(parameter: Parameter): boolean;
}

/** A copy of `source` under the wanted config, upcycled if that is sparse and the source is dense. */
export async function copyInitial(
  source: BltModel,
  wanted: BltConfig,
  { seed, consume, staysAsIs }: CopyOptions,
): Promise<BltModel> {
  const { router, experts, topK, expertWidth } = wanted.moe;
  const upcycling = isUpcycled(source.config, wanted)
    ? planUpcycling(source.config, { router, experts, topK, expertWidth, seed })
    : undefined;
  const model = new BltModel(wanted);
  for (const parameter of model.parameters.list()) {
    const own = source.parameters.find(parameter.name);
    const from = (own ?? source.parameters.find(parameter.upcycledFrom ?? '')) as Parameter;
    const stays = consume && staysAsIs?.(parameter);
    if (own && stays) parameter.takeOver(own);
    else {
      const values = (await upcycling?.values(parameter, () => from.read())) ?? (await from.read());
      parameter.assign(stays && from?.cameAsBfloat16 ? asBfloat16(values) : values);
    }
    if (consume) from?.dispose();
  }
  if (consume) source.dispose();
  return model;
}
