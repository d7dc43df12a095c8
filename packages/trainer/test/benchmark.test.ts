import { tf } from '@entropy-moe/tensor';
import { benchmarkTraining } from '@entropy-moe/trainer';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { SAMPLE_TEXT } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

test("the benchmark trains the peer's shape at about its patch length, and frees it", async () => {
  const before = tf.memory().numTensors;
  const speed = await benchmarkTraining(SAMPLE_TEXT.repeat(9), { preset: 'bench-xs', steps: 3 });
  expect(speed.parameters).toBe(2_864_240);
  expect(Math.abs(speed.meanPatchLength - 4.5)).toBeLessThan(1);
  expect(speed.expertsInUse).toBeGreaterThanOrEqual(2);
  expect(tf.memory().numTensors).toBe(before);
  await expect(benchmarkTraining('short')).rejects.toThrow('needs more than 256');
});
