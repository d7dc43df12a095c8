// Sorts what the user has chosen into settings for the dense model and for the arms.
import { presetConfig } from '@entropy-moe/blt-model';
import { flattenSettings, InputError, type Overrides } from '@entropy-moe/core';
import { normalizeOverrides, trainingConfig } from '@entropy-moe/trainer';
import { DEFAULT_PRESETS } from './defaults.js';
import type { Design } from './options.js';
import type { Protocol } from './protocol.js';

export const CONTINUE = 'continue.';

export const RESERVED = new Map([
  ['steps', 'use --steps and --dense-steps'],
  ['seed', 'use --seeds'],
  ['moe.router', 'use --arms'],
  ['moe.expertWidth', 'use --expert-width'],
  ['balanceWeighting', 'the patch-count arm changes it, and so can one of your own'],
  ['moe.scale', 'it is fitted to the data'],
  ['moe.kept', 'no arm is pruned'],
]);

/** Whether a setting can change without changing what the dense model computes. */
export function isContinuable(key: string): boolean {
  if (key.startsWith('moe.')) return true;
  return key in flattenSettings(trainingConfig()) && !/^(entropyTraining\.|meanPatchLength$)/.test(key);
}

export const only = (settings: Overrides, keep: (key: string) => boolean): Overrides =>
  Object.fromEntries(Object.entries(settings).filter(([key, value]) => keep(key) && value !== undefined));

function goesWith(preset: string, overrides: Overrides): boolean {
  const shape = presetConfig(preset);
  try {
    presetConfig(
      preset,
      only(normalizeOverrides(overrides), (key) => key.split('.')[0] in shape),
    );
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A comparison's shape does not follow the size of its data. With `init`, the recipe follows that model. */
export function presetOf({ preset, init, overrides = {} }: Design): string | undefined {
  if (preset !== undefined || init !== undefined) return preset;
  const names = [...DEFAULT_PRESETS.keys()];
  return names.find((name) => goesWith(name, overrides)) ?? names[0];
}

/** What the user has chosen for the dense model, and for the arms. */
export function chosenSettings(design: Design): Pick<Protocol, 'dense' | 'continued'> {
  const { init, steps, denseSteps, expertWidth, precision } = design;
  if (init !== undefined && denseSteps !== undefined) {
    throw new InputError('--dense-steps has no use with --init, which gives the dense model. Drop one.');
  }
  if (design.minutes !== undefined && steps !== undefined)
    throw new InputError('--minutes and --steps both say how long each arm trains. Drop one.');
  const continuing = Object.keys(flattenSettings(design.overrides ?? {})).find((key) => key.startsWith(CONTINUE));
  const needless = init === undefined ? (denseSteps === undefined ? continuing : '--dense-steps') : '--init';
  if (design.fromScratch && needless)
    throw new InputError(`${needless} has no use with --from-scratch, which continues no model. Drop one.`);
  const [shared, armsOnly]: Overrides[] = [{}, {}];
  for (const [name, value] of Object.entries(flattenSettings(design.overrides ?? {}))) {
    const isShared = !name.startsWith(CONTINUE);
    const [key] = Object.keys(normalizeOverrides({ [isShared ? name : name.slice(CONTINUE.length)]: value }));
    if (RESERVED.has(key)) throw new InputError(`A comparison sets "${key}" itself: ${RESERVED.get(key)}.`);
    const fits = isShared ? init === undefined || isContinuable(key) : isContinuable(key) && key !== 'heldOutBytes';
    if (!fits) {
      const remedy = 'Check its spelling, or leave it out.';
      throw new InputError(`"${name}" is not a setting that arms continuing one dense model can take. ${remedy}`);
    }
    (isShared ? shared : armsOnly)[key] = value;
  }
  if (precision !== undefined) shared.precision = precision;
  for (const part of [shared, armsOnly]) if (part.precision === 'auto') delete part.precision;
  const continued = { ...only(shared, isContinuable), ...armsOnly, steps, 'moe.expertWidth': expertWidth };
  return { dense: only({ ...shared, steps: denseSteps }, () => true), continued: only(continued, () => true) };
}
