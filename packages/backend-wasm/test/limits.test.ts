import { useWasm } from '@entropy-moe/backend-wasm/node';
import { InputError } from '@entropy-moe/core';
import { linear, tf } from '@entropy-moe/tensor';
import { expect, test } from 'vitest';
import { evaluateCase, OP_NAMES, opCase } from '../../../tooling/testing/op-cases.js';

test('results are the same to the bit for any number of threads', async () => {
  const results = [];
  for (const threads of [1, 3]) {
    expect((await useWasm({ threads })).device).toMatch(new RegExp(`^${threads} thread.* relaxed SIMD$`));
    const own = [];
    for (const op of OP_NAMES) own.push(await evaluateCase(opCase(op, 0, 5)));
    results.push(own);
  }
  expect(results[1]).toEqual(results[0]);
});

test('a tensor past the memory is refused with the limit, and the backend stays usable', async () => {
  await useWasm();
  const before = tf.memory().numTensors;
  const huge = () => tf.tidy(() => linear(tf.ones([40_000, 1]), tf.ones([40_000, 1])));
  expect(huge).toThrow(InputError);
  expect(huge).toThrow(/4\.3 GB at most.*native/);
  expect(tf.memory().numTensors).toBe(before);
  expect(tf.tidy(() => tf.sum(linear(tf.ones([64, 8]), tf.ones([64, 8]))).arraySync())).toBe(64 * 64 * 8);
});

test('tensors above 2 GB, whose addresses look negative, compute correctly', async () => {
  await useWasm();
  const total = tf.tidy(() => {
    tf.fill([2 ** 29], 0);
    return tf
      .sum(linear(tf.ones([2 ** 15, 1024]), tf.tensor(new Float32Array(2048).fill(2 ** -10), [2, 1024])))
      .arraySync();
  });
  expect(total).toBe(2 ** 16);
});
