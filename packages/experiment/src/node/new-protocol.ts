// Settles all that the user left open, for a new comparison.
import { flattenSettings, InputError, type Overrides } from '@entropy-moe/core';
import { trainingConfig } from '@entropy-moe/trainer';
import { previewTraining, type TrainingPreview } from '@entropy-moe/trainer/node';
import { plural } from '../format.js';
import { chosenSettings, isContinuable, only, presetOf, RESERVED } from './chosen.js';
import { DEFAULT_PRESETS, DEFAULTS, DENSE_SEED } from './defaults.js';
import type { Design } from './options.js';
import type { Protocol } from './protocol.js';

/** Experts that are always chosen together then learn exactly as a dense block does, so arms differ only in their routes. */
const AS_DENSE = { matchDenseRate: true, expertTurns: 1 };

/** At equal time, experts should be as cheap as `train` makes them. */
const AT_EQUAL_TIME = { ...AS_DENSE, expertTurns: 4 };

const LEAST_HELD_OUT_BYTES = 200;

function defaultSteps(
  { preset, settings, bytesPerStep, trainingIds }: TrainingPreview,
  phase: 'dense' | 'arm' | 'scratch',
): number {
  const { steps } = settings.training;
  if (preset === 'paper') return steps;
  const share = phase === 'dense' ? 1 : DEFAULTS.armShare;
  const bytes = DEFAULT_PRESETS.get(preset)?.[phase];
  const wanted = bytes ? bytes / bytesPerStep : share * trainingConfig(preset).steps;
  const fitting = (DEFAULTS[`${phase}Passes`] * trainingIds) / bytesPerStep;
  // On a small text `train` makes more passes, with noise, and so does the dense model.
  return Math.ceil(Math.min(wanted, phase === 'arm' ? fitting : Math.max(fitting, steps)));
}

const flatten = ({ settings }: TrainingPreview): Overrides =>
  flattenSettings({ ...settings.model, ...settings.training });

/** The arms' settings, from previews of the dense run, and of a sparse one with what the user chose for them. */
function continuation(dense: TrainingPreview, preview: TrainingPreview, chosen: Overrides): Overrides {
  const { experts, topK, expertWidth } = preview.settings.model.moe;
  const recipe = trainingConfig(preview.preset);
  if (expertWidth === 'half' && experts % topK !== 0) {
    throw new InputError(`Half-width experts come in groups of moe.topK (${topK}), which must divide moe.experts.`);
  }
  // The paper's recipe is already one for continuing.
  const share = preview.preset === 'paper' ? 1 : DEFAULTS.rateShare;
  const steps = Number(chosen.steps ?? defaultSteps(preview, 'arm'));
  return {
    ...only(flatten(preview), (key) => isContinuable(key) && !RESERVED.has(key) && !key.startsWith('moe.scale.')),
    'moe.expertWidth': expertWidth,
    copySteps: 0,
    rate: share * recipe.rate,
    muonRate: share * recipe.muonRate,
    // An arm goes on where the dense model stopped, so it needs noise as much as that did.
    inputNoise: dense.settings.training.inputNoise,
    hashNoise: dense.settings.training.hashNoise,
    steps,
    warmupSteps: Math.min(recipe.warmupSteps, Math.floor(steps / 5)),
    ...chosen,
  };
}

/** `timedSteps` are those that fit in `minutes`. */
export async function newProtocol(
  design: Design,
  backend: Protocol['backend'],
  timedSteps?: number,
): Promise<Protocol> {
  const { data, val, read, out, init, fromScratch = false } = design;
  const preset = presetOf(design);
  const chosen = chosenSettings(design);
  if (timedSteps) chosen.continued.steps = timedSteps;
  const forExperts = design.minutes === undefined ? AS_DENSE : AT_EQUAL_TIME;
  const preview = (overrides: Overrides, router?: string): Promise<TrainingPreview> => {
    const usual = preset === 'paper' ? {} : { heldOutBytes: DEFAULTS.heldOutBytes };
    return previewTraining({ data, val, read, out, init, preset, router, overrides: { ...usual, ...overrides } });
  };
  const dense = await preview(chosen.dense, init === undefined ? 'dense' : undefined);
  if (dense.kind !== 'text')
    throw new InputError('This data holds prompts with completions. compare takes plain text only.');
  const { router } = dense.settings.model.moe;
  if (router !== 'dense') {
    throw new InputError(
      `${init} has the ${router} router. Give --init a dense model, as "train --router dense" makes.`,
    );
  }
  if (dense.heldOutBytes < LEAST_HELD_OUT_BYTES) {
    const needed = `A comparison needs ${LEAST_HELD_OUT_BYTES} at the very least. Add text, or give more with --val.`;
    throw new InputError(`The held-out text has ${plural(dense.heldOutBytes, 'byte')}. ${needed}`);
  }
  // Without the steps, so that the arms' batches follow from the text alone, with or without `init`.
  const sparse = await preview(
    only({ ...chosen.dense, ...chosen.continued }, (key) => key !== 'steps'),
    'hybrid',
  );
  const facts = {
    fromScratch,
    preset: dense.preset,
    backend,
    data: dense.data,
    val: dense.val,
    init: dense.init,
    trainingBytes: dense.trainingIds,
    heldOutBytes: dense.heldOutBytes,
    chosen: flattenSettings(design.overrides ?? {}),
  };
  if (fromScratch) {
    const steps = chosen.continued.steps ?? defaultSteps(sparse, 'scratch');
    const shared = flatten(await preview({ ...forExperts, ...chosen.dense, ...chosen.continued, steps }, 'hybrid'));
    const continued = only(shared, (key) => key !== 'moe.router' && key !== 'seed');
    return { ...facts, dense: { ...continued, 'moe.router': 'dense', seed: DENSE_SEED }, continued };
  }
  const steps = chosen.dense.steps ?? defaultSteps(dense, 'dense');
  return {
    ...facts,
    dense: { ...flatten(dense), steps, seed: DENSE_SEED },
    continued: continuation(dense, sparse, { ...forExperts, ...chosen.continued }),
  };
}
