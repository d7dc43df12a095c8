// From what the user asks for to every setting of every run. All refusals happen here, before any training.
import { statSync } from 'node:fs';
import { useBackend, type Work } from '@entropy-moe/backends';
import { countParameters, type ParameterCounts } from '@entropy-moe/blt-model';
import { applyOverrides, flattenSettings, InputError, type Overrides } from '@entropy-moe/core';
import { trainingConfig } from '@entropy-moe/trainer';
import { changeOfData, changeOfValue, previewTraining, type TrainingPreview } from '@entropy-moe/trainer/node';
import { z } from 'zod';
import { plural } from '../format.js';
import { DEFAULTS, DENSE_SEED } from './defaults.js';
import type { Design } from './options.js';

const text = z.object({ digest: z.string(), bytes: z.int(), documents: z.int() });
const overrides = z.record(z.string(), z.unknown());
/** A comparison that was stored without these settings goes on under the rules that it began with. */
const FIRST_RULES = { inputNoise: 0, hashNoise: 0, muonFeedForward: false, precision: 'float32' };
const settings = overrides.transform((stored): Overrides => ({ ...FIRST_RULES, ...stored }));

/** Settings are stored in full, so that a later release with other defaults finishes a comparison as it began. */
export const protocolSchema = z.object({
  preset: z.string(),
  backend: z.enum(['native', 'wasm', 'webgpu', 'cuda', 'cpu']),
  data: text,
  val: text.nullable(),
  /** A fingerprint of the model given with `init`. */
  init: z.string().nullable(),
  trainingBytes: z.int(),
  heldOutBytes: z.int(),
  dense: settings,
  continued: settings,
  /** The user's own overrides, for the report. */
  chosen: overrides,
});

export type Protocol = z.infer<typeof protocolSchema>;

/** A protocol, with what the user should know before it is carried out. */
export interface Plan extends Pick<TrainingPreview, 'notes' | 'warnings'> {
  protocol: Protocol;
  parameters: Record<'dense' | 'sparse', ParameterCounts>;
}

const CONTINUE = 'continue.';
const LEAST_HELD_OUT_BYTES = 200;

const RESERVED = new Map([
  ['steps', 'use --steps and --dense-steps'],
  ['seed', 'use --seeds'],
  ['moe.router', 'use --arms'],
  ['moe.expertWidth', 'use --expert-width'],
  ['balanceWeighting', 'the patch-count arm changes it'],
  ['moe.scale', 'it is fitted to the data'],
  ['moe.kept', 'no arm is pruned'],
]);

/** Whether a setting can change without changing what the dense model computes. */
function isContinuable(key: string): boolean {
  if (key.startsWith('moe.')) return true;
  return key in flattenSettings(trainingConfig()) && !/^(entropyTraining\.|meanPatchLength$)/.test(key);
}

const only = (settings: Overrides, keep: (key: string) => boolean): Overrides =>
  Object.fromEntries(Object.entries(settings).filter(([key, value]) => keep(key) && value !== undefined));

/** What the user has chosen for the dense model, and for the arms. */
function chosenSettings(design: Design): Pick<Protocol, 'dense' | 'continued'> {
  const { init, steps, denseSteps, expertWidth, precision } = design;
  if (init !== undefined && denseSteps !== undefined) {
    throw new InputError('--dense-steps has no use with --init, which gives the dense model. Drop one.');
  }
  const [shared, armsOnly]: Overrides[] = [{}, {}];
  for (const [name, value] of Object.entries(flattenSettings(design.overrides ?? {}))) {
    const key = name.startsWith(CONTINUE) ? name.slice(CONTINUE.length) : name;
    if (RESERVED.has(key)) throw new InputError(`A comparison sets "${key}" itself: ${RESERVED.get(key)}.`);
    const fits = key === name ? init === undefined || isContinuable(key) : isContinuable(key) && key !== 'heldOutBytes';
    if (!fits) {
      const remedy = 'Check its spelling, or leave it out.';
      throw new InputError(`"${name}" is not a setting that arms continuing one dense model can take. ${remedy}`);
    }
    (key === name ? shared : armsOnly)[key] = value;
  }
  if (precision !== undefined) shared.precision = precision;
  for (const part of [shared, armsOnly]) if (part.precision === 'auto') delete part.precision;
  const continued = { ...only(shared, isContinuable), ...armsOnly, steps, 'moe.expertWidth': expertWidth };
  return { dense: only({ ...shared, steps: denseSteps }, () => true), continued: only(continued, () => true) };
}

function demandRereadable({ data, val = [] }: Design): void {
  for (const source of [data, val].flat()) {
    const stats = statSync(source, { throwIfNoEntry: false });
    if (source !== '-' && (!stats || stats.isFile() || stats.isDirectory())) continue;
    const name = source === '-' ? 'Standard input' : source;
    throw new InputError(`${name} can be read only once, and every arm needs the data. Save it to a file first.`);
  }
}

function defaultSteps(
  { preset, settings, bytesPerStep, trainingIds }: TrainingPreview,
  phase: 'dense' | 'arm',
): number {
  const { steps } = settings.training;
  if (preset === 'paper') return steps;
  const share = phase === 'arm' ? DEFAULTS.armShare : 1;
  const wanted = preset === 'tiny' ? DEFAULTS[`${phase}Bytes`] / bytesPerStep : share * trainingConfig(preset).steps;
  const fitting = (DEFAULTS[`${phase}Passes`] * trainingIds) / bytesPerStep;
  // On a small text `train` makes more passes, with noise, and so does the dense model.
  return Math.ceil(Math.min(wanted, phase === 'dense' ? Math.max(fitting, steps) : fitting));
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

async function newProtocol(design: Design, backend: Protocol['backend']): Promise<Protocol> {
  const { data, val, read, out, init, preset } = design;
  const chosen = chosenSettings(design);
  const preview = (overrides: Overrides, router?: string): Promise<TrainingPreview> => {
    const usual = preset === 'paper' ? {} : { heldOutBytes: DEFAULTS.heldOutBytes };
    return previewTraining({ data, val, read, out, init, preset, router, overrides: { ...usual, ...overrides } });
  };
  const dense = await preview(chosen.dense, init === undefined ? 'dense' : undefined);
  if (dense.data.turns)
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
  const steps = chosen.dense.steps ?? defaultSteps(dense, 'dense');
  return {
    preset: dense.preset,
    backend,
    data: dense.data,
    val: dense.val,
    init: dense.init,
    trainingBytes: dense.trainingIds,
    heldOutBytes: dense.heldOutBytes,
    dense: { ...flatten(dense), steps, seed: DENSE_SEED },
    continued: continuation(dense, sparse, chosen.continued),
    chosen: flattenSettings(design.overrides ?? {}),
  };
}

function refuseChanges(out: string, changes: string[]): void {
  if (changes.length === 0) return;
  throw new InputError(
    `Cannot carry on the comparison in ${out}: ${changes.join('; ')}. Undo that, or choose another --out.`,
  );
}

/** Refuses text other than that which the comparison began with. */
export function demandSameText(out: string, protocol: Protocol, now: Pick<Protocol, 'data' | 'val'>): void {
  refuseChanges(out, changeOfData(protocol, now));
}

function demandUnchanged(design: Design, protocol: Protocol, backend: string): void {
  const { out, init, preset = protocol.preset } = design;
  const chosen = chosenSettings(design);
  // A setting for both phases may have been overridden for the arms, and then it speaks of the dense model alone.
  const given = flattenSettings(design.overrides ?? {});
  const forArms = only(chosen.continued, (key) => CONTINUE + key in given || !(CONTINUE + key in protocol.chosen));
  const changesOf = (owner: string, stored: Overrides, wanted: Overrides): string[] =>
    Object.keys(wanted).flatMap((key) => {
      return key in stored
        ? changeOfValue(`${key} of ${owner}`, stored[key], wanted[key])
        : `there is no setting "${key}"`;
    });
  refuseChanges(out, [
    ...changeOfValue('the preset', protocol.preset, preset),
    ...changeOfValue('the backend', protocol.backend, backend),
    ...changesOf('the dense model', protocol.dense, init === undefined ? chosen.dense : {}),
    ...changesOf('the arms', protocol.continued, forArms),
    ...(protocol.init !== null && init === undefined ? ['it began from an --init model, which is not given now'] : []),
  ]);
}

/** Checks the protocol against the data and the `init` model as they are now. */
async function planOf({ data, val, read, out, init }: Design, protocol: Protocol): Promise<Plan> {
  const { preset, dense, continued } = protocol;
  const overrides = init === undefined ? dense : continued;
  const now = await previewTraining({ data, val, read, out, init, preset, overrides });
  refuseChanges(out, now.init === protocol.init ? [] : [`it did not begin from the --init model ${init}`]);
  demandSameText(out, protocol, now);
  const { model } = now.settings;
  const sparse = applyOverrides(model, {
    ...only(continued, (key) => key.startsWith('moe.')),
    'moe.router': 'entropy',
  });
  const parameters = { dense: countParameters(model), sparse: countParameters(sparse) };
  return { protocol, parameters, notes: now.notes, warnings: now.warnings };
}

/** Starts the backend, checks everything, and gives a new protocol or the earlier one that the design agrees with. */
export async function planProtocol(design: Design, earlier?: Protocol): Promise<Plan> {
  demandRereadable(design);
  const { backend = 'auto' } = design;
  const { data, val, read, out, init, preset } = design;
  const work = async (): Promise<Work> => {
    const overrides = chosenSettings(design).dense;
    const { settings, bytesPerStep } = await previewTraining({ data, val, read, out, init, preset, overrides });
    return { task: 'train', config: settings.model, batchBytes: bytesPerStep / settings.training.accumulation };
  };
  const { name } = await useBackend(backend === 'auto' ? earlier?.backend : backend, { work });
  if (earlier) demandUnchanged(design, earlier, name);
  return planOf(design, earlier ?? (await newProtocol(design, name as Protocol['backend'])));
}
