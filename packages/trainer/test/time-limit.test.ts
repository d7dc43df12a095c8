// The clock is simulated, so nothing here depends on the speed of the machine.
import { trainingConfig } from '@entropy-moe/trainer';
import { afterEach, expect, test, vi } from 'vitest';
import { TimeLimit } from '../src/run/time-limit.js';

afterEach(() => vi.restoreAllMocks());

/** A minute's run of size 1, whose steps take `cost(step)` seconds. A held-out byte costs 0.35 of a trained one. */
function simulate(cost, heldOutBytes, { mostSteps = 1e5, copySteps = 0 } = {}) {
  let seconds = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds);
  const config = { ...trainingConfig('size-1'), precision: 'float32', steps: mostSteps, copySteps };
  const limit = new TimeLimit({ seconds: 60, mostSteps }, 0, config, {
    evaluationCost: () => 0.35 * heldOutBytes + 6000,
  });
  for (let done = 0; done < config.steps; done++) {
    config.steps = limit.revise('main', done, config);
    seconds += cost(done);
  }
  return { steps: config.steps, seconds: seconds + (0.35 * heldOutBytes * cost(config.steps)) / 2048 };
}

test.each([
  ['a steady machine', () => 0.02, 1e6],
  ['a slow start', (step) => (step < 10 ? 0.2 : 0.02), 1e6],
  ['steps of a second', () => 1, 1e4],
  ['scoring that takes most of the time', () => 0.22, 1e6],
])('a run ends on time with %s', (_, cost, heldOutBytes) => {
  expect(Math.abs(simulate(cost, heldOutBytes).seconds - 60)).toBeLessThan(3);
});

test.each([0.045, 0.02])('steps of %f s that the copy drill makes a fifth cheaper do not lengthen the run', (plain) => {
  const cost = (step) => plain * (1 - 0.2 * Math.min(1, Math.max(0, 2 - step / 200)));
  expect(Math.abs(simulate(cost, 1e6, { copySteps: 600 }).seconds - 60)).toBeLessThan(3);
});

test('the data bounds the steps', () => {
  expect(simulate(() => 0.02, 1e4, { mostSteps: 500 }).steps).toBe(500);
});
