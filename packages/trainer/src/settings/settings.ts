// One set of dotted keys changes both the model and its training.
import { type BltConfig, BltModel, presetConfig, type TemplateName, validateConfig } from '@entropy-moe/blt-model';
import { applyOverrides, InputError, type Overrides } from '@entropy-moe/core';
import type { Precision } from '@entropy-moe/tensor';
import { constantShare, type ScheduleConfig, type TrainingConfig, validateTrainingConfig } from './config.js';
import { normalizeOverrides } from './names.js';
import { partsOf } from './parts.js';
import { recipeOf } from './recipes.js';

export interface Settings {
  model: BltConfig;
  training: TrainingConfig;
}

/** What a user may choose about a run. `router`, `steps`, `seed` and `precision` win over `overrides`. */
export interface Choices {
  /** A model shape with its recipe. Unless given, it is chosen by the size of the data and by `minutes`. */
  preset?: string;
  router?: string;
  /** How pairs are spelled as ids. `auto`, the default, decides from the examples. */
  template?: TemplateName | 'auto';
  steps?: number;
  /** How long the whole call may take. The preset and the steps are then chosen for that, up to what the size of the data allows. Unless `router` is given, a new model of the chosen sizes is dense. */
  minutes?: number;
  seed?: number;
  /** `auto`, the default, is bfloat16 in a new run if the hardware is faster with it. A resumed run keeps its own. */
  precision?: Precision | 'auto';
  /** Model and training settings alike, nested or by dotted key. */
  overrides?: Overrides;
}

export const CHOICES: (keyof Choices)[] = [
  'preset',
  'router',
  'template',
  'steps',
  'minutes',
  'seed',
  'precision',
  'overrides',
];

const TEMPLATES = ['auto', 'plain', 'aligned', 'labels'];

/** All choices but the preset and the template, by dotted key. */
export function overridesOf({ router, steps, seed, precision, overrides = {} }: Choices): Overrides {
  const named = Object.entries({ 'moe.router': router, steps, seed, precision }).filter(
    ([, value]) => value !== undefined,
  );
  const chosen = { ...normalizeOverrides(overrides), ...Object.fromEntries(named) };
  if (chosen.precision === 'auto') delete chosen.precision;
  // Calibration would replace a threshold that was chosen by hand.
  return 'patching.threshold' in chosen ? { meanPatchLength: null, ...chosen } : chosen;
}

export function withOverrides({ model, training }: Settings, overrides: Overrides): Settings {
  const merged = Object.entries(applyOverrides({ ...model, ...training }, overrides));
  const part = (shape: object): object => Object.fromEntries(merged.filter(([key]) => key in shape));
  return { model: validateConfig(part(model), 'Model settings'), training: validateTrainingConfig(part(training)) };
}

function checkScheduleForTimeLimit(config: ScheduleConfig): void {
  if (constantShare(config) >= 0.1) return;
  const remedy = 'Set schedule=hold with a decayFraction of 0.9 or less, or give --steps.';
  throw new InputError(
    `--minutes measures the speed while the rate is still constant, and in this schedule it never is. ${remedy}`,
  );
}

/** A preset's settings with the choices applied. `model` replaces the preset's own shape. */
export function chooseSettings(choices: Choices, model?: BltConfig): Settings {
  const { preset = 'tiny', template = 'auto', minutes } = choices;
  if (!TEMPLATES.includes(template))
    throw new InputError(`Unknown template "${template}". Choose one of ${TEMPLATES.join(', ')}.`);
  const [recipe, chosen] = [recipeOf(preset), overridesOf(choices)];
  const settings = withOverrides({ model: model ?? presetConfig(recipe.model), training: recipe.training }, chosen);
  if (settings.training.trainOnly !== 'all') partsOf(new BltModel(settings.model), settings.training);
  if (minutes === undefined) return settings;
  if (!(typeof minutes === 'number' && minutes > 0 && Number.isFinite(minutes)))
    throw new InputError('minutes must be a number above 0.');
  if ('steps' in chosen) throw new InputError('--minutes and --steps both say how long to train. Drop one.');
  checkScheduleForTimeLimit(settings.training);
  return settings;
}

/** A preset's training settings with some of them changed: `trainingConfig('tiny', { steps: 100 })`. */
export function trainingConfig(preset = 'tiny', overrides: Overrides = {}): TrainingConfig {
  return validateTrainingConfig(applyOverrides(recipeOf(preset).training, normalizeOverrides(overrides)));
}
