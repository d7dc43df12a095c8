// Fits the number of steps to a time limit. A rate that has not begun to fall does not depend on that number, so it is
// revised after every step until then, and the run is exactly the one that would have begun with the final number.
import { InputError } from '@entropy-moe/core';
import { stepsSavedByDrill } from '../batches/copy-drill.js';
import type { IdStream } from '../batches/stream.js';
import { ExampleStream } from '../data/pairs/examples.js';
import { bytesPerStep, type ScheduleConfig, type TrainingConfig } from '../settings/config.js';
import type { Phase } from './run.js';

/** All that a resumed run needs to go on pacing itself. */
export interface Allowance {
  seconds: number;
  /** What the size of the data allows the main model. */
  mostSteps: number;
}

/** The most of the time that the entropy model may take. */
const ENTROPY_SHARE = 0.1;
/** The most steps that a run is committed to by waiting for its speed to be known. */
const PATIENT_STEPS = 80;
/** What a held-out byte costs at the end, and the sample, in trained bytes. Scoring is in float32 whatever training is in. */
const CLOSING = { text: { float32: 0.35, bfloat16: 0.6 }, example: 6, sampleBytes: 6000 };

const heldShare = ({ schedule, decayFraction }: ScheduleConfig): number =>
  ({ constant: 1, hold: 1 - decayFraction, cosine: 0, linear: 0 })[schedule];

export function checkScheduleForTimeLimit(config: ScheduleConfig): void {
  if (heldShare(config) >= 0.1) return;
  const remedy = 'Set schedule=hold with a decayFraction of 0.9 or less, or give --steps.';
  throw new InputError(
    `--minutes measures the speed while the rate is still constant, and in this schedule it never is. ${remedy}`,
  );
}

/** What the final scoring and sample cost, in trained bytes. */
export function closingBytes({ precision = 'float32' }: TrainingConfig, heldOut: IdStream): number {
  if (heldOut instanceof ExampleStream) return CLOSING.example * heldOut.length;
  return CLOSING.text[precision] * heldOut.length + CLOSING.sampleBytes;
}

export class Pace {
  private readonly deadline: number;
  private readonly closingSteps: number;
  private readonly config: TrainingConfig;
  /** Of the current phase. */
  private phase?: { name: Phase; deadline: number; mostSteps: number; times: number[] };
  private settled = false;

  /** `began` is the reading of `performance.now()` from which the allowance counts. */
  constructor(
    private readonly allowance: Allowance,
    began: number,
    { config, heldOut }: { config: TrainingConfig; heldOut: IdStream },
  ) {
    this.deadline = began + 1000 * allowance.seconds;
    this.config = config;
    this.closingSteps = closingBytes(config, heldOut) / bytesPerStep(config);
  }

  /** Null once the number of steps is settled. */
  get left(): Allowance | null {
    return this.settled ? null : { ...this.allowance, seconds: Math.max(0, this.deadline - performance.now()) / 1000 };
  }

  /** The number of steps for a phase that has done `stepsDone`. Call it before each step. */
  revise(name: Phase, stepsDone: number, schedule: ScheduleConfig): number {
    const now = performance.now();
    if (this.phase?.name !== name) {
      this.phase =
        name === 'main'
          ? { name, deadline: this.deadline, mostSteps: this.allowance.mostSteps, times: [] }
          : { name, deadline: now + ENTROPY_SHARE * (this.deadline - now), mostSteps: schedule.steps, times: [] };
    }
    const { deadline, mostSteps, times } = this.phase;
    const held = heldShare(schedule);
    if (stepsDone > held * schedule.steps) {
      this.settled = name === 'main';
      return schedule.steps;
    }
    // The first steps are slow, so only the later half of those so far is looked at.
    const last = times.push(now) - 1;
    if (last < 4) return schedule.steps;
    const timed = last - (last >> 1);
    const saved = (from: number, to: number): number =>
      name === 'main' ? stepsSavedByDrill(this.config, to) - stepsSavedByDrill(this.config, from) : 0;
    const each = (now - times[last >> 1]) / (timed - saved(stepsDone - timed, stepsDone));
    const ordinary = stepsDone + (deadline - now) / each - (name === 'main' ? this.closingSteps : 0);
    const affordable = Math.floor(ordinary + saved(stepsDone, Math.max(stepsDone, ordinary)));
    // A slow start must not settle the number while most of the time is still ahead.
    const early = last < held * PATIENT_STEPS && now - times[0] < held * (deadline - times[0]);
    const least = Math.max(Math.ceil((stepsDone + Number(early)) / held), stepsDone + 1);
    return Math.min(mostSteps, Math.max(affordable, least));
  }
}
