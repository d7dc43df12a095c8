// The speed probe is replaced by a machine of known speed, except where a test says otherwise.
import { countParameters, presetConfig } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { trainingConfig } from '@entropy-moe/trainer';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { planWarnings } from '../src/data/warnings.js';
import { fitSettings } from '../src/plan/fit.js';
import { chooseRung } from '../src/plan/ladder.js';
import { benchmarkTraining } from '../src/run/benchmark.js';
import { chooseForInit } from '../src/run/init.js';
import { chooseSettings } from '../src/settings/settings.js';

vi.mock('../src/run/benchmark.js', { spy: true });
beforeAll(() => useTestBackend());
afterEach(() => vi.mocked(benchmarkTraining).mockReset());

const textOf = (length) => ({
  length,
  read: (start, end) => Int32Array.from({ length: end - start }, (_, t) => 101 + ((((start + t) ** 2) >> 3) % 26)),
});

/** Size 1 trains on `speed` bytes a second, and each size is 1.5 times slower than the last. */
const machine = (speed) =>
  vi
    .mocked(benchmarkTraining)
    .mockImplementation(async (_, { preset }) => ({ bytesPerSecond: speed / 1.5 ** (Number(preset.at(-1)) - 1) }));

async function plan(bytes, given = {}, { demand, heldOut = 1000, spent = 0 } = {}) {
  const began = performance.now() - 1000 * spent;
  const circumstances = { text: textOf(bytes), heldOut: textOf(heldOut), began, processes: 1, fresh: true };
  const rung = await chooseRung({ choices: given, settings: chooseSettings(given) }, circumstances, demand);
  const { model, training } = fitSettings(rung.settings, rung.choices, { ...circumstances, ...rung });
  return { preset: rung.choices.preset, model, training, timelyBytes: rung.timelyBytes };
}

test.each([
  [300_000, undefined],
  [400_000, 'size-1'],
  [1e12, 'size-1'],
])('without a time limit, %i bytes get %s, and nothing is measured', async (bytes, preset) => {
  const chosen = await plan(bytes);
  expect(chosen.preset).toBe(preset);
  expect(chosen.model.moe.router).toBe('entropy');
  expect(4 * countParameters(chosen.model).all).toBeLessThanOrEqual(64e6);
  expect(benchmarkTraining).not.toHaveBeenCalled();
});

test.each([
  [30_000, 1, 1e8, 'size-1'],
  [90_000, 1, 1e8, 'size-1'],
  [90_000, 3, 1e8, 'size-2'],
  [90_000, 15, 1e8, 'size-3'],
  [90_000, 60, 1e8, 'size-4'],
  [90_000, 60, 3e6, 'size-2'],
  [90_000, 1e6, 1e12, 'size-5'],
])('at %i bytes a second, %i minutes on %i bytes get %s', async (speed, minutes, bytes, preset) => {
  machine(speed);
  expect((await plan(bytes, { minutes })).preset).toBe(preset);
});

test.each([
  [400_000, 900, 0.6],
  [1e6, 1319, 0.3],
  [4.5e6, 4395, 0],
  [1e8, 4500, 0],
])('%i bytes get %i steps with the drill, and a noise of %f', async (bytes, steps, hashNoise) => {
  expect((await plan(bytes)).training).toMatchObject({ steps, hashNoise, copySteps: 600 });
});

test.each([
  [{}, 600],
  [{ heldOut: 4e6 }, 0],
  [{ spent: 30 }, 0],
])('scoring and reading count against the time that the drill needs: %j', async (costs, copySteps) => {
  machine(50_000);
  expect((await plan(1e8, { minutes: 1 }, costs)).training.copySteps).toBe(copySteps);
});

test('a slow first round of the probe does not cost the run its drill', async () => {
  machine(50_000).mockResolvedValueOnce({ bytesPerSecond: 25_000 });
  expect((await plan(1e8, { minutes: 1 })).training.copySteps).toBe(600);
});

test('too few steps for the drill stay with tiny', async () => {
  expect((await plan(1e8, { steps: 899 })).preset).toBeUndefined();
});

test('the real probe finds a speed', async () => {
  const { preset, timelyBytes } = await plan(400_000, { minutes: 10 });
  expect(preset).toBe('size-1');
  expect(timelyBytes).toBeGreaterThan(0);
  expect(timelyBytes).toBeLessThan(Number.POSITIVE_INFINITY);
});

test('a named preset stays, and a size that is refused or cannot take the settings is passed over', async () => {
  machine(1e6);
  expect((await plan(1e8, { minutes: 60, preset: 'size-1' })).preset).toBe('size-1');
  const narrow = ({ model }) => {
    if (model.encoder.width > 128) throw new InputError('Too large.');
  };
  expect((await plan(1e9, { minutes: 600 }, { demand: narrow })).preset).toBe('size-3');
  // Four key-value heads suit the four heads of `tiny`, and not the two of size 1.
  expect((await plan(1e8, { overrides: { 'global.kvHeads': 4 } })).preset).toBeUndefined();
});

test('a run that is too short for the drill gets short rows and windows, in a batch of the same size', async () => {
  machine(1000);
  for (const short of [{ steps: 800 }, { minutes: 1 }]) {
    const { model, training } = await plan(1e8, { preset: 'size-2', ...short });
    expect(training).toMatchObject({ copySteps: 0, rows: 16, rowLength: 256 });
    expect([model.decoder.window, model.global.window]).toEqual([64, 32]);
  }
  expect((await plan(1e8, { steps: 900 })).training).toMatchObject({ copySteps: 600, rows: 2, rowLength: 1024 });
});

test("the windows stay inside the user's rows, and a drill that the run cuts short is warned of", async () => {
  const { model, training } = await plan(1e8, {
    preset: 'size-2',
    steps: 100,
    overrides: { rowLength: 64, copySteps: 200 },
  });
  expect([model.encoder.window, model.decoder.window, model.global.window]).toEqual([32, 56, 12]);
  const warnings = planWarnings(training, 'size-2', { text: textOf(1e8), processes: 1, fresh: true });
  expect(warnings.join()).toMatch(/ends inside its copy drill of 200 steps/);
});

test.each([undefined, 'size-2'])('a trained model gets no drill and keeps long rows, with preset %s', (preset) => {
  const [choices, chosen] = chooseForInit({ preset }, presetConfig('size-2'), 'model');
  const { model, training } = fitSettings(chosen, choices, { text: textOf(1e7), processes: 1, fresh: false });
  expect(training).toMatchObject({ copySteps: 0, rowLength: 1024 });
  expect(model).toEqual(presetConfig('size-2'));
});

test('every size reads more than the last, on rows longer than its windows', () => {
  const sizes = [1, 2, 3, 4, 5].map((size) => ({
    ...presetConfig(`size-${size}`),
    ...trainingConfig(`size-${size}`),
  }));
  const bytes = sizes.map(({ steps, rows, rowLength }) => steps * rows * rowLength);
  for (const [i, { decoder, rowLength }] of sizes.entries()) {
    expect(decoder.window).toBeLessThan(rowLength);
    expect(bytes[i]).toBeGreaterThanOrEqual(2 * (bytes[i - 1] ?? 1));
  }
});
