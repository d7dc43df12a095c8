import type { ScheduleConfig } from '../settings/config.js';

/** Left by an extended run: after `step` the rate is `share` of the new schedule's, and warms up again from there. */
export interface Rewarming {
  step: number;
  share: number;
}

function decayAt(step: number, { steps, warmupSteps, schedule, decayFraction, rateFloor }: ScheduleConfig): number {
  const start = schedule === 'hold' ? steps * (1 - decayFraction) : warmupSteps;
  if (schedule === 'constant' || step - 1 <= start) return 1;
  // The last step stops just short of the floor, so that it still counts when the floor is 0.
  const done = Math.min(1, (step - 1 - start) / Math.max(steps - start, 1));
  return rateFloor + (1 - rateFloor) * (schedule === 'cosine' ? (1 + Math.cos(Math.PI * done)) / 2 : 1 - done);
}

/** The share of the full rate that a step gets. Steps count from 1. */
export function scheduleAt(step: number, config: ScheduleConfig, rewarming?: Rewarming | null): number {
  const warmed = (since: number): number => Math.min(1, (step - since) / Math.max(config.warmupSteps, 1));
  const share = Math.min(warmed(0), decayAt(step, config));
  return rewarming ? share * (1 - (1 - rewarming.share) * (1 - warmed(rewarming.step))) : share;
}

/** How a run that has done `step` steps moves to a schedule of `steps` without a jump in its rate. */
export function rewarmingFor(
  step: number,
  config: ScheduleConfig,
  earlier: Rewarming | null,
  steps: number,
): Rewarming | null {
  if (step === 0) return null;
  const share = scheduleAt(step, config, earlier) / scheduleAt(step, { ...config, steps });
  return share < 1 ? { step, share } : null;
}
