// How many updates fit in a time, and how long a comparison will take. Both come from a short trial of the real shapes.
import { encode } from '@entropy-moe/core';
import { secondsPerStep } from '@entropy-moe/trainer';
import { heldOutDocuments, previewTraining, type TrainingPreview } from '@entropy-moe/trainer/node';
import type { Arm } from '../arms.js';
import { only } from './chosen.js';
import type { Design } from './options.js';
import type { Estimate, Protocol } from './protocol.js';

const SAMPLE_BYTES = 32_768;
/** Of a trial that settles steps, and of one that only informs. */
const TRIAL_SECONDS = { exact: 8, rough: 1.5 };
/** What a run takes besides its updates: to start and save, and for each byte scored, as a share of a byte's training. */
const OVERHEAD = { seconds: 2, scoring: 0.6, entropyModel: 0.3 };

/** What `train` would do for this arm. It refuses one that could not be trained. */
export function previewArm(
  design: Design,
  protocol: Protocol,
  { router, overrides: own }: Arm,
): Promise<TrainingPreview> {
  const { data, val, read, out, init } = design;
  const { preset, dense, continued } = protocol;
  const overrides = only({ ...(init === undefined && dense), ...continued, ...own }, (key) => key !== 'moe.router');
  return previewTraining({ data, val, read, out, init, preset, router, overrides });
}

async function timeArms(design: Design, protocol: Protocol, arms: Arm[], seconds: number): Promise<number[]> {
  const { data, val, read } = design;
  const { preset, continued } = protocol;
  const pieces: Uint8Array[] = [];
  let length = 0;
  const overrides = { heldOutBytes: continued.heldOutBytes };
  for await (const { bytes } of heldOutDocuments({ data, val, read, preset, overrides })) {
    pieces.push(bytes.slice());
    length += bytes.length;
    if (length >= SAMPLE_BYTES) break;
  }
  const settings = [];
  for (const arm of arms) settings.push((await previewArm(design, protocol, arm)).settings);
  return secondsPerStep(settings, encode(Buffer.concat(pieces), { bos: false }), seconds);
}

/** The updates that the arm makes in so many minutes. */
export async function stepsIn(minutes: number, design: Design, protocol: Protocol, arm: Arm): Promise<number> {
  const [seconds] = await timeArms(design, protocol, [arm], Math.min(TRIAL_SECONDS.exact, 6 * minutes));
  return Math.max(1, Math.round((60 * minutes) / seconds));
}

/**
 * The updates that the arm makes while `reference` makes the protocol's. Timing the two side by side keeps arms that are
 * added later, or on a busier machine, in proportion.
 */
export async function stepsBeside(reference: Arm, design: Design, protocol: Protocol, arm: Arm): Promise<number> {
  const seconds = Math.min(TRIAL_SECONDS.exact, 6 * (protocol.minutes ?? 1));
  const [other, own] = await timeArms(design, protocol, [reference, arm], seconds);
  return Math.max(1, Math.round((Number(protocol.continued.steps) * other) / own));
}

/** From a trial of one arm, which stands for all. */
export async function estimate(design: Design, protocol: Protocol, arm: Arm): Promise<Estimate> {
  const { dense, continued, fromScratch, heldOutBytes, init } = protocol;
  const { bytesPerStep, settings } = await previewArm(design, protocol, arm);
  const [step] = await timeArms(design, protocol, [arm], TRIAL_SECONDS.rough);
  const { steps, rows, rowLength } = settings.training.entropyTraining;
  const entropyModel = (OVERHEAD.entropyModel * steps * rows * rowLength * step) / bytesPerStep;
  const scoring = OVERHEAD.seconds + (OVERHEAD.scoring * heldOutBytes * step) / bytesPerStep;
  return {
    dense: scoring + (fromScratch || init ? 0 : entropyModel + step * Number(dense.steps)),
    run: scoring + (fromScratch ? entropyModel : 0) + step * Number(continued.steps),
  };
}
