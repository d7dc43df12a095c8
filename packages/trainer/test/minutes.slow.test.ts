// The clock is simulated: time passes only as steps are reported.

import { join } from 'node:path';
import { BltModel } from '@entropy-moe/blt-model';
import { Trainer, trainOnText } from '@entropy-moe/trainer';
import { previewTraining, TrainingStopped, train } from '@entropy-moe/trainer/node';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
afterEach(() => vi.restoreAllMocks());
const newOut = () => join(scratch.folder({}), 'run');
const text = madeUpText(20_000);
const { warmupSteps: _, ...micro } = MICRO_RUN;
const options = {
  data: scratch.file('a.txt', text),
  overrides: { ...micro, validateEvery: 0, heldOutBytes: 100 },
  sampleBytes: 0,
};

function clock(secondsOf) {
  const time = {
    now: 0,
    onProgress: ({ type, phase, step }) => {
      if (type === 'step') time.now += 1000 * secondsOf(phase, step);
    },
  };
  vi.spyOn(performance, 'now').mockImplementation(() => time.now);
  return time;
}

/** The sample and the held-out text are allowed for as about 63 steps, and take no simulated time. */
const CLOSING_STEPS = 63;

test.each([
  ['steady', () => 0.3, 0.3],
  ['slow at first', (step) => (step < 10 ? 2 : 0.25), 0.25],
])('a %s run fills its time, and the printed plan repeats it', async (_, seconds, last) => {
  const time = clock((phase, step) => (phase === 'main' ? seconds(step) : 0.1));
  const timed = await train({ ...options, minutes: 1, out: newOut(), onProgress: time.onProgress });
  expect(Math.abs(time.now / 1000 + CLOSING_STEPS * last - 60)).toBeLessThan(1);
  expect(timed.repeatWith.steps).toBe(timed.steps);
  const again = await train({ ...options, overrides: { ...options.overrides, ...timed.repeatWith }, out: newOut() });
  expect(weightsOf(again.out)).toBe(weightsOf(timed.out));
});

test.each([20, 110])('a run that is stopped at step %i ends as an unbroken one', async (at) => {
  const time = clock(() => 0.3);
  const whole = await train({ ...options, minutes: 1, out: newOut(), onProgress: time.onProgress });
  const [stop, out] = [new AbortController(), newOut()];
  const onProgress = (event) => {
    time.onProgress(event);
    if (event.phase === 'main' && event.step === at) stop.abort();
  };
  await expect(train({ ...options, minutes: 1, out, signal: stop.signal, onProgress })).rejects.toThrow(
    TrainingStopped,
  );
  time.now += 1e7;
  await train({ ...options, minutes: 1, out, resume: true, onProgress: time.onProgress });
  expect(weightsOf(out)).toBe(weightsOf(whole.out));
});

test('the size of the data bounds a long run, and the entropy model gets a tenth of a short one', async () => {
  const time = clock((phase) => (phase === 'main' ? 0.001 : 1));
  const steps = {};
  const onProgress = (event) => {
    time.onProgress(event);
    if (event.type === 'step') steps[event.phase] = event.step;
  };
  const overrides = { ...options.overrides, entropyTraining: { steps: 100, rows: 2, rowLength: 48 } };
  const [few, minutes] = [text.slice(0, 1500), 2];
  await trainOnText(few, { overrides, minutes, onProgress });
  expect(steps).toEqual({ entropy: 12, main: (await trainOnText(few, { overrides })).steps });
});

/** Every update takes time by its model and batch, those of the speed probe too. */
function clockByWork(secondsOf) {
  let [now, made] = [0, 0];
  const { step } = Trainer.prototype;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  vi.spyOn(Trainer.prototype, 'step').mockImplementation(function (microBatches) {
    now += 1000 * secondsOf(this.config, made++);
    return step.call(this, microBatches);
  });
}

test('a timed run of about 100 steps warms up for a fifth of them, and reaches its rate', async () => {
  clockByWork(() => 0.3);
  const { out, steps, warnings } = await train({ ...options, minutes: 1, out: newOut() });
  expect(steps).toBeGreaterThan(80);
  expect(steps).toBeLessThan(130);
  expect(logOf(out).findIndex(({ rate }) => rate === micro.rate)).toBeLessThan(steps / 4);
  expect(warnings).toEqual([]);
});

describe('the speed probe', () => {
  const data = scratch.file('large.txt', madeUpText(600_000));
  const { rows: _rows, rowLength: _length, optimizer: _optimizer, ...shape } = options.overrides;
  const planned = async (overrides) => {
    const all = { ...shape, rows: 1, rowLength: 64, ...overrides };
    return (await previewTraining({ data, out: newOut(), preset: 'size-1', minutes: 1, overrides: all })).settings
      .training;
  };

  test.each([
    [{ optimizer: 'adamw' }, 600],
    [{ optimizer: 'muon' }, 0],
    [{ optimizer: 'adamw', rows: 3 }, 0],
  ])("times the user's own settings, so that the drill begins only if it can end: %j", async (overrides, copySteps) => {
    clockByWork(({ rows, optimizer }) => rows * (optimizer === 'muon' ? 0.12 : 0.04));
    expect((await planned(overrides)).copySteps).toBe(copySteps);
  });

  test("makes a model of the user's shape", async () => {
    const create = vi.spyOn(BltModel, 'create');
    const { expectedSteps } = await planned({ 'global.layers': 3 });
    expect(create.mock.calls.map(([{ global }]) => [global.layers, global.width])).toEqual([[3, 16]]);
    expect(expectedSteps).toBeGreaterThan(0);
  });

  test('is not misled by slow first steps', async () => {
    clockByWork((_, made) => (made < 6 ? 0.08 : 0.04));
    expect((await planned({})).copySteps).toBe(600);
  });
});

test.each([
  [{ minutes: 1, steps: 5 }, /both say how long/],
  [{ minutes: 0 }, /above 0/],
  [{ minutes: 1, overrides: { schedule: 'cosine' } }, /schedule=hold/],
])('%j is refused', (choices, message) => expect(trainOnText(text, choices)).rejects.toThrow(message));
