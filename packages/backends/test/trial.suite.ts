import { useCpu } from '@entropy-moe/tensor';
import { afterEach, expect, test, vi } from 'vitest';
import { microConfig } from '../../../tooling/testing/models.js';
import { askProbe } from '../src/child.js';
import { relativeError } from '../src/self-test.js';
import { runTrial } from '../src/trial.js';
import { eachBackend } from './each-backend.js';

afterEach(() => vi.restoreAllMocks());

const micro = { task: 'train', config: microConfig(), batchBytes: 16 };

test('runs in a process of its own', async () => {
  const { results } = await runTrial(useCpu, micro);
  expect(await askProbe({ name: 'cpu', work: micro })).toEqual({ seconds: expect.any(Number), results });
});

eachBackend((name, use) => {
  test.skipIf(name === 'cpu').each(['train', 'generate'])('to %s gives the results of cpu', async (task) => {
    // One timed round is enough.
    let now = 0;
    vi.spyOn(performance, 'now').mockImplementation(() => (now += 2000));
    const expected = await runTrial(useCpu, { ...micro, task });
    const actual = await runTrial(use, { ...micro, task });
    expect(relativeError(actual.results, expected.results)).toBeLessThan(1e-4);
  });

  test.runIf(name === 'webgpu')('refuses bfloat16, and a tensor past the buffer limit', async () => {
    expect(await runTrial(use, { ...micro, precision: 'bfloat16' })).toEqual({ problem: 'it has no bfloat16' });
    const config = microConfig({ 'hash.vocabulary': 2 ** 29 });
    const trial = await runTrial(async () => ({ ...(await use()), hardwareGpu: true }), { ...micro, config });
    expect(trial.problem).toMatch(/per buffer/);
  });
});
