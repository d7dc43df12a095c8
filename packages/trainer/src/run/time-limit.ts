// Sets the number of steps by a time limit. A rate that has not begun to fall does not depend on that number, so it is
// revised after every step until then, and the run is exactly the one that would have begun with the final number.
import { stepsSavedByDrill } from '../batches/copy-drill.js';
import type { DataFacts } from '../plan/data-facts.js';
import { bytesPerStep, constantShare, type ScheduleConfig, type TrainingConfig } from '../settings/config.js';
import type { Phase } from './progress.js';

/** All that a resumed run needs to go on keeping its time. */
export interface TimeBudget {
  seconds: number;
  /** What the size of the data allows the main model. */
  mostSteps: number;
}

/** That of a new run, as it was planned; null without a time limit. */
export const timeBudgetOf = (minutes: number | undefined, { steps }: TrainingConfig): TimeBudget | null =>
  minutes ? { seconds: 60 * minutes, mostSteps: steps } : null;

/** The most of the time that the entropy model may take. */
const ENTROPY_SHARE = 0.1;
/** The most steps that a run is committed to by waiting for its speed to be known. */
const PATIENT_STEPS = 80;

export class TimeLimit {
  private readonly deadline: number;
  private readonly closingSteps: number;
  /** Of the current phase. */
  private phase?: { name: Phase; deadline: number; mostSteps: number; times: number[] };
  private settled = false;

  /** `began` is the reading of `performance.now()` from which the budget counts. */
  constructor(
    private readonly budget: TimeBudget,
    began: number,
    private readonly config: TrainingConfig,
    data: Pick<DataFacts, 'evaluationCost'>,
  ) {
    this.deadline = began + 1000 * budget.seconds;
    this.closingSteps = data.evaluationCost(config.precision ?? 'float32') / bytesPerStep(config);
  }

  /** Null once the number of steps is settled. */
  get left(): TimeBudget | null {
    return this.settled ? null : { ...this.budget, seconds: Math.max(0, this.deadline - performance.now()) / 1000 };
  }

  /** The number of steps for a phase that has done `stepsDone`. Call it before each step. */
  revise(name: Phase, stepsDone: number, schedule: ScheduleConfig): number {
    const now = performance.now();
    if (this.phase?.name !== name) {
      this.phase =
        name === 'main'
          ? { name, deadline: this.deadline, mostSteps: this.budget.mostSteps, times: [] }
          : { name, deadline: now + ENTROPY_SHARE * (this.deadline - now), mostSteps: schedule.steps, times: [] };
    }
    const { deadline, mostSteps, times } = this.phase;
    const held = constantShare(schedule);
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
