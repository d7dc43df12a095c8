// From what the user asks for to the protocol to carry out. All refusals happen here, before any training.
import { statSync } from 'node:fs';
import { useBackend, type Work } from '@entropy-moe/backends';
import { countParameters } from '@entropy-moe/blt-model';
import { applyOverrides, flattenSettings, InputError, messageOf, type Overrides } from '@entropy-moe/core';
import { changeOfData, changeOfValue, previewTraining } from '@entropy-moe/trainer/node';
import { ARM_NAMES, type Arm, armOf, isBuiltIn } from '../arms.js';
import { CONTINUE, chosenSettings, isContinuable, only, presetOf } from './chosen.js';
import { newProtocol } from './new-protocol.js';
import type { Design } from './options.js';
import type { Plan, Protocol } from './protocol.js';
import { estimate, previewArm, stepsBeside, stepsIn } from './timing.js';

/** Of a model that is tried only to tell how long the comparison will take. */
const MOST_TRIED_PARAMETERS = 3e7;
const DENSE = armOf({}, 'dense');

function checkRereadable({ data, val = [] }: Design): void {
  for (const source of [data, val].flat()) {
    const stats = statSync(source, { throwIfNoEntry: false });
    if (source !== '-' && (!stats || stats.isFile() || stats.isDirectory())) continue;
    const name = source === '-' ? 'Standard input' : source;
    throw new InputError(`${name} can be read only once, and every arm needs the data. Save it to a file first.`);
  }
}

function refuseChanges(out: string, changes: string[]): void {
  if (changes.length === 0) return;
  throw new InputError(
    `Cannot carry on the comparison in ${out}: ${changes.join('; ')}. Undo that, or choose another --out.`,
  );
}

/** Refuses text other than that which the comparison began with. */
export function checkSameText(out: string, protocol: Protocol, now: Pick<Protocol, 'data' | 'val'>): void {
  refuseChanges(out, changeOfData(protocol, now));
}

function checkUnchanged(design: Design, protocol: Protocol, backend: string): void {
  const {
    out,
    init,
    preset = protocol.preset,
    fromScratch = protocol.fromScratch,
    minutes = protocol.minutes,
  } = design;
  const chosen = chosenSettings({ ...design, fromScratch });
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
    ...changeOfValue('--from-scratch', protocol.fromScratch, fromScratch),
    ...changeOfValue('--minutes', protocol.minutes ?? 'not given', minutes ?? 'not given'),
    ...changeOfValue('the backend', protocol.backend, backend),
    ...changesOf('the dense model', protocol.dense, init === undefined ? chosen.dense : {}),
    ...changesOf('the arms', protocol.continued, forArms),
    ...(protocol.init !== null && init === undefined ? ['it began from an --init model, which is not given now'] : []),
  ]);
}

/** Checks the protocol against the data and the `init` model as they are now. */
async function planOf(design: Design, protocol: Protocol): Promise<Plan> {
  const { data, val, read, out, init } = design;
  const { preset, dense, continued } = protocol;
  const overrides = init === undefined ? dense : continued;
  const now = await previewTraining({ data, val, read, out, init, preset, overrides });
  refuseChanges(out, now.init === protocol.init ? [] : [`it did not begin from the --init model ${init}`]);
  checkSameText(out, protocol, now);
  const { model } = now.settings;
  const sparse = applyOverrides(model, {
    ...only(continued, (key) => key.startsWith('moe.')),
    'moe.router': 'entropy',
  });
  const parameters = { dense: countParameters(model), sparse: countParameters(sparse) };
  // Arms that train for longer than the dense model, as a time limit may have them do, can learn a small text by heart.
  const ofArms =
    Number(continued.steps) > Number(dense.steps) ? (await previewArm(design, protocol, DENSE)).warnings : [];
  return { protocol, parameters, notes: now.notes, warnings: [...new Set([...now.warnings, ...ofArms])] };
}

/** Refuses an arm that could not be trained. */
async function checkArm(design: Design, protocol: Protocol, name: string, arm: Arm): Promise<void> {
  const { router } = arm;
  try {
    countParameters((await previewArm(design, protocol, arm)).settings.model);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isMissing = name === router && error.message.includes(`Unknown router "${name}"`);
    const problem = isMissing
      ? `There is no arm "${name}". Choose from ${ARM_NAMES.join(', ')}, or name a router`
      : `The arm ${name} cannot run`;
    throw new InputError(`${problem}. ${messageOf(error)}`);
  }
  const reshaping = Object.keys(arm.overrides).find((key) => !isContinuable(key));
  if (reshaping && !protocol.fromScratch)
    throw new InputError(
      `With its own "${reshaping}", the arm ${name} cannot continue the dense model. Use --from-scratch.`,
    );
}

/** Under `minutes`, the settings that follow from the length of a run are those for the dense arm's steps. */
async function timedProtocol(design: Design, backend: Protocol['backend']): Promise<Protocol> {
  const untimed = await newProtocol(design, backend);
  const { minutes } = design;
  if (minutes === undefined) return untimed;
  const steps = await stepsIn(minutes, design, untimed, DENSE);
  return { ...(await newProtocol(design, backend, steps)), minutes, armSteps: { dense: steps } };
}

/** Starts the backend, checks everything, and gives a new protocol or the earlier one that the design agrees with. */
export async function planProtocol(
  design: Design,
  earlier: Protocol | undefined,
  arms: Record<string, Arm>,
): Promise<Plan> {
  checkRereadable(design);
  const { backend = 'auto' } = design;
  const { data, val, read, out, init } = design;
  const preset = earlier?.preset ?? presetOf(design);
  const work = async (): Promise<Work> => {
    const overrides = chosenSettings(design).dense;
    const { settings, bytesPerStep } = await previewTraining({ data, val, read, out, init, preset, overrides });
    return { task: 'train', config: settings.model, batchBytes: bytesPerStep / settings.training.accumulation };
  };
  const { name } = await useBackend(backend === 'auto' ? earlier?.backend : backend, { work });
  if (earlier) checkUnchanged(design, earlier, name);
  const plan = await planOf(design, earlier ?? (await timedProtocol(design, name as Protocol['backend'])));
  const { protocol, parameters } = plan;
  const named = Object.entries(arms);
  for (const [armName, arm] of named) if (!isBuiltIn(armName)) await checkArm(design, protocol, armName, arm);
  const { armSteps } = protocol;
  for (const [armName, arm] of named) {
    if (armSteps && !Object.hasOwn(armSteps, armName))
      armSteps[armName] = await stepsBeside(DENSE, design, protocol, arm);
  }
  if (parameters.sparse.total > MOST_TRIED_PARAMETERS) return plan;
  const typical = armSteps ? DENSE : (named.find(([, { router }]) => router !== 'dense')?.[1] ?? DENSE);
  return { ...plan, estimate: await estimate(design, protocol, typical) };
}
