// Gives the planner what it cannot know by itself: the precision and the speed of the active backend.
import { BYTE_OFFSET, mean, median, sum } from '@entropy-moe/core';
import type { IdStream } from '../batches/stream.js';
import type { Dataset } from '../data/dataset.js';
import { fastestPrecision } from '../optimize/precision.js';
import { type Machine, type PlanInput, planTraining, type TrainingPlan } from '../plan/planner.js';
import { bytesPerStep, rowStride, USUAL_PATCH_LENGTH } from '../settings/config.js';
import { type Settings, withOverrides } from '../settings/settings.js';
import { type TimedStep, timeSteps } from './benchmark.js';
import { takingTurns } from './turns.js';

const SAMPLE_IDS = 32_768;
/** A step touches as many hash rows in a small table, which is made much sooner. */
const HASH_ROWS = 1024;
/** With so many micro-batches, the optimiser's share of a step hardly counts any more. */
const MOST_ACCUMULATION = 4;
/**
 * A process that has just started is up to a third slower than it will be, so the last steps count. The probe ends
 * once it has made so many steps and they have taken this share of the time limit.
 */
const ENOUGH = [
  { steps: 18, timeShare: 0 },
  { steps: 6, timeShare: 0.02 },
  { steps: 2, timeShare: 0.1 },
];

/** Bytes from the start of the data, repeated if they are too few for a row. */
function sampleOf(training: Pick<IdStream, 'length' | 'read'>, rowLength: number): Int32Array {
  const wanted = Math.max(SAMPLE_IDS, 2 * rowLength);
  const ids = training.read(0, Math.min(wanted, training.length)).filter((id) => id >= BYTE_OFFSET);
  return new Int32Array(wanted).map((_, t) => ids[t % ids.length]);
}

/** Settings whose steps take as long for each byte, and that start sooner. */
function probeFor(planned: Settings): Settings {
  const { accumulation, meanPatchLength } = planned.training;
  return withOverrides(planned, {
    'hash.vocabulary': Math.min(planned.model.hash.vocabulary, HASH_ROWS),
    accumulation: Math.min(accumulation, MOST_ACCUMULATION),
    rowLength: rowStride(planned.training),
    rowUnit: 'bytes',
    // A stored threshold means nothing for the probe's entropies.
    meanPatchLength: meanPatchLength ?? USUAL_PATCH_LENGTH,
    // Whether the user's rates diverge is for the run to find.
    rate: 0,
    muonRate: 0,
  });
}

const secondsOf = (steps: TimedStep[]): number[] => steps.map(({ seconds }) => seconds);

/** Bytes a second, with the shape, batch and optimiser of these settings. */
export async function measureSpeed(planned: Settings, training: IdStream, limitSeconds: number): Promise<number> {
  const settings = probeFor(planned);
  const timed = await timeSteps(sampleOf(training, settings.training.rowLength), settings, (done) =>
    ENOUGH.some(({ steps, timeShare }) => done.length >= steps && sum(secondsOf(done)) >= timeShare * limitSeconds),
  );
  return bytesPerStep(settings.training) / median(secondsOf(timed.slice(timed.length >> 1)));
}

/** Under `expertTurns` the steps differ, so a turn has several. */
const TURN_STEPS = 4;
const MOST_TURNS = 30;

/**
 * @internal The seconds of one update under each of these settings, on rows of `text`. The models take turns, so that a machine
 * whose speed drifts treats them alike. They make two turns at least, and then stop once `seconds` have passed.
 */
export async function secondsPerStep(all: Settings[], text: Int32Array, seconds: number): Promise<number[]> {
  const training = { length: text.length, read: (from: number, to: number) => text.subarray(from, to) };
  const deadline = performance.now() + 1000 * seconds;
  const nextTurn = takingTurns();
  let turns = MOST_TURNS;
  const time = async (planned: Settings, index: number): Promise<number[]> => {
    const settings = probeFor(planned);
    let endTurn = await nextTurn();
    const timed = await timeSteps(sampleOf(training, settings.training.rowLength), settings, async ({ length }) => {
      if (length % TURN_STEPS > 0) return false;
      endTurn();
      endTurn = await nextTurn();
      const done = length / TURN_STEPS;
      if (index === 0 && done >= 2 && performance.now() > deadline) turns = done;
      return done >= turns;
    }).finally(() => endTurn());
    const scale = bytesPerStep(planned.training) / bytesPerStep(settings.training);
    const byTurn = Array.from({ length: turns }, (_, n) => timed.slice(n * TURN_STEPS, (n + 1) * TURN_STEPS));
    return byTurn.slice(Math.ceil(turns / 4)).map((steps) => scale * mean(secondsOf(steps)));
  };
  const times = await Promise.all(all.map(time));
  return times.map((own) => median(times[0]) * median(own.map((one, turn) => one / times[0][turn])));
}

/** Plans a new run on the active backend. `began` is the reading of `performance.now()` from which a time limit counts. */
export async function planOnBackend(
  { machine, ...input }: Pick<PlanInput, 'choices' | 'init'> & { data: Dataset; machine: Omit<Machine, 'precision'> },
  began: number,
): Promise<TrainingPlan> {
  const limitSeconds = 60 * (input.choices.minutes ?? 0);
  const bytesPerSecond: Record<string, number> = {};
  for (;;) {
    const timing = { secondsLeft: limitSeconds - (performance.now() - began) / 1000, bytesPerSecond };
    const plan = planTraining({ ...input, machine: { ...machine, precision: fastestPrecision() }, timing });
    if (!plan.needsSpeed) return plan;
    bytesPerSecond[plan.preset] = await measureSpeed(plan.settings, input.data.training, limitSeconds);
  }
}
