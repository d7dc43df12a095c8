// The policy of `auto`, in Node and in pages alike.
import { countParameters } from '@entropy-moe/blt-model';
import { remembered, type Store } from './remembered.js';
import { relativeError } from './self-test.js';
import { footprintOf, standInFor } from './stand-in.js';
import type { Trial } from './trial.js';
import type { Work } from './work.js';

/** A backend on one piece of hardware. */
export interface Device<Name extends string = string> {
  name: Name;
  /** Tells this hardware from any other, with its driver or its threads. */
  identity: string;
  trial(work: Work): Promise<Trial>;
}

export interface Machine<Name extends string = string> {
  cpu: Device;
  gpus: Device<Name>[];
  store: Store;
}

/** Timings are noisy, and a GPU takes time to start. */
const LEAST_SPEEDUP = 1.25;
/** A trial's results have been through a whole model and an update, so they differ more than one op's. */
const TOLERANCE = 1e-3;

/** Models that differ only in their weights, thresholds or router share their trials. */
function keyOf(work: Work): string {
  const { task, config, precision, batchBytes } = work;
  const values = footprintOf(work).reduce((sum, shape) => sum + shape.reduce((a, b) => a * b), 0);
  const windows = [config.encoder, config.global, config.decoder].map(({ window }) => window);
  return JSON.stringify([task, precision, batchBytes, values, countParameters(standInFor(config)).active, windows]);
}

/** The GPU that passes its checks and beats the CPU by the most, or undefined for the CPU. */
export async function chooseGpu<Name extends string>(
  work: Work,
  { cpu, gpus, store }: Machine<Name>,
  say: (message: string) => void = () => {},
): Promise<Name | undefined> {
  if (work.onDisk?.includes('experts')) {
    say('The GPU is passed over: the experts stay on disk.');
    return undefined;
  }
  const key = keyOf(work);
  const trialOf = (device: Device): Promise<Trial> =>
    remembered(store, `${device.name} ${device.identity} ${key}`, () => {
      say(`Timing ${device.name} for this model. The result is remembered.`);
      return device.trial(work);
    });

  let best: { name: Name; seconds: number } | undefined;
  let baseline: Trial | undefined;
  for (const gpu of gpus) {
    const trial = await trialOf(gpu);
    if ('problem' in trial) {
      say(`${gpu.name} is passed over: ${trial.problem}`);
      continue;
    }
    baseline ??= await trialOf(cpu);
    if ('problem' in baseline) {
      say(`${cpu.name} is passed over: ${baseline.problem}`);
    } else if (relativeError(trial.results, baseline.results) < TOLERANCE) {
      const speedup = baseline.seconds / trial.seconds;
      say(`${gpu.name} was timed at ${speedup.toFixed(2)} times the speed of ${cpu.name}.`);
      if (!(speedup >= LEAST_SPEEDUP)) continue;
    } else {
      say(`${gpu.name} is passed over: its results differ from those of ${cpu.name}`);
      continue;
    }
    if (!best || trial.seconds < best.seconds) best = { name: gpu.name, seconds: trial.seconds };
  }
  return best?.name;
}
