import { countParameters } from '@entropy-moe/blt-model';
import { tf } from '@entropy-moe/tensor';
import { trainOnText } from '@entropy-moe/trainer';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { MICRO_RUN, madeUpText } from '../../../tooling/testing/training.js';
import { fixture } from './texts.js';

beforeAll(() => useTestBackend());

// The bytes that `bzip2 -9` needs for the whole file, less those for its first nine tenths.
test.each([
  ['prose-30k.txt', 759],
  ['names.txt', 451],
])('by default, %s gives a small model that beats bzip2 on the last tenth', async (name, bzip2Bytes) => {
  const text = fixture(name);
  const { model, bitsPerByte, warnings } = await trainOnText(text);
  expect((bitsPerByte * Math.ceil(text.length / 10)) / 8).toBeLessThan(bzip2Bytes);
  expect(4 * countParameters(model.config).all).toBeLessThan(4.5e6);
  expect(warnings).toEqual([]);
  model.dispose();
});

test('trainOnText learns, with tensor count and memory flat over 1,000 steps', async () => {
  const tensorsBefore = tf.memory().numTensors;
  const seen: { numTensors: number; numBytes: number; reservedBytes?: number }[] = [];
  const { model, steps, bitsPerByte } = await trainOnText(madeUpText(20_000), {
    steps: 1000,
    overrides: { ...MICRO_RUN, validateEvery: 100 },
    onProgress(progress) {
      if (progress.type === 'step' && progress.phase === 'main') seen.push(tf.memory());
      if (progress.type === 'calibrated') expect(progress.meanPatchLength).toBeCloseTo(4.5, 1);
    },
  });
  expect([steps, seen.length]).toEqual([1000, 1000]);
  expect(new Set(seen.map(({ numTensors, numBytes }) => `${numTensors} ${numBytes}`)).size).toBe(1);
  expect(seen[999].reservedBytes).toBeLessThan(1.2 * seen[200].reservedBytes);
  expect(bitsPerByte).toBeLessThan(1.5);
  expect(model.config.moe.scale).not.toBeNull();
  model.dispose();
  expect(tf.memory().numTensors).toBe(tensorsBefore);
});
