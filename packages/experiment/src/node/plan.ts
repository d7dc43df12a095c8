// From what the user asks for to the protocol to carry out. All refusals happen here, before any training.
import { statSync } from 'node:fs';
import { useBackend, type Work } from '@entropy-moe/backends';
import { countParameters } from '@entropy-moe/blt-model';
import { applyOverrides, flattenSettings, InputError, messageOf, type Overrides } from '@entropy-moe/core';
import { changeOfData, changeOfValue, previewTraining } from '@entropy-moe/trainer/node';
import { ARM_NAMES, type Arm } from '../arms.js';
import { CONTINUE, chosenSettings, isContinuable, only, presetOf } from './chosen.js';
import { newProtocol } from './new-protocol.js';
import type { Design } from './options.js';
import type { Plan, Protocol } from './protocol.js';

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
  const { out, init, preset = protocol.preset, fromScratch = protocol.fromScratch } = design;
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
  checkSameText(out, protocol, now);
  const { model } = now.settings;
  const sparse = applyOverrides(model, {
    ...only(continued, (key) => key.startsWith('moe.')),
    'moe.router': 'entropy',
  });
  const parameters = { dense: countParameters(model), sparse: countParameters(sparse) };
  return { protocol, parameters, notes: now.notes, warnings: now.warnings };
}

/** Refuses an arm that could not be trained. */
async function checkArm(
  { data, val, read, out, init }: Design,
  protocol: Protocol,
  name: string,
  arm: Arm,
): Promise<void> {
  const { preset, dense, continued, fromScratch } = protocol;
  const { router } = arm;
  const overrides = only(
    { ...(init === undefined && dense), ...continued, ...arm.overrides },
    (key) => key !== 'moe.router',
  );
  try {
    countParameters((await previewTraining({ data, val, read, out, init, preset, router, overrides })).settings.model);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isMissing = name === router && error.message.includes(`Unknown router "${name}"`);
    const problem = isMissing
      ? `There is no arm "${name}". Choose from ${ARM_NAMES.join(', ')}, or name a router`
      : `The arm ${name} cannot run`;
    throw new InputError(`${problem}. ${messageOf(error)}`);
  }
  const reshaping = Object.keys(arm.overrides).find((key) => !isContinuable(key));
  if (reshaping && !fromScratch)
    throw new InputError(
      `With its own "${reshaping}", the arm ${name} cannot continue the dense model. Use --from-scratch.`,
    );
}

/** Starts the backend, checks everything, and gives a new protocol or the earlier one that the design agrees with. */
export async function planProtocol(
  design: Design,
  earlier: Protocol | undefined,
  ownArms: Record<string, Arm>,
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
  const plan = await planOf(design, earlier ?? (await newProtocol(design, name as Protocol['backend'])));
  for (const [armName, arm] of Object.entries(ownArms)) await checkArm(design, plan.protocol, armName, arm);
  return plan;
}
