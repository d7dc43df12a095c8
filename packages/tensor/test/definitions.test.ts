import { Random } from '@entropy-moe/core';
import { attention, linear, tf, useCpu, valueAndGradients } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { evaluateCase, OP_NAMES, opCase, probe } from '../../../tooling/testing/op-cases.js';

beforeAll(useCpu);

test.each(OP_NAMES.filter((op) => !opCase(op, 0).constant))('%s: gradients match finite differences', async (op) => {
  for (let seed = 0; seed < 3; seed++) {
    const call = opCase(op, seed, 0.3);
    const [, ...gradients] = await evaluateCase(call);
    call.inputs.forEach((input, which) => {
      const direction = new Random(seed, which).truncatedNormals(input.values.length, 1);
      const lossAt = (step) =>
        tf.tidy(() => {
          const moved = input.values.map((value, i) => value + step * direction[i]);
          const tensors = call.inputs.map(({ values, shape }, i) => tf.tensor(i === which ? moved : values, shape));
          return probe(call.run(tensors)).dataSync()[0];
        });
      const slope = gradients[which].values.reduce((sum, value, i) => sum + value * direction[i], 0);
      const measured = (lossAt(1e-3) - lossAt(-1e-3)) / 2e-3;
      expect(Math.abs(measured - slope), `seed ${seed}, input ${which}`).toBeLessThan(5e-3 * (1 + Math.abs(slope)));
    });
  }
});

test('attention across its query blocks equals a plain loop', () => {
  const rows = 300;
  const qkv = new Random(1).truncatedNormals(rows * 6, 1);
  const firstKey = Int32Array.from({ length: rows }, (_, t) => Math.max(t < 270 ? 0 : 270, t - 40));
  const rotation = Float32Array.from({ length: rows * 2 }, (_, i) => 1 - (i % 2));
  const expected = [...firstKey].flatMap((first, t) => {
    const keys = Array.from({ length: t - first + 1 }, (_, i) => 6 * (first + i));
    const weights = keys.map((s) => Math.exp((qkv[6 * t] * qkv[s + 2] + qkv[6 * t + 1] * qkv[s + 3]) / Math.SQRT2));
    const total = weights.reduce((a, b) => a + b);
    return [4, 5].map((channel) => keys.reduce((sum, s, i) => sum + (weights[i] / total) * qkv[s + channel], 0));
  });
  const actual = attention(tf.tensor(qkv, [rows, 6]), { heads: 1, kvHeads: 1, rotation, firstKey });
  expect(maxDifference(actual.dataSync(), expected)).toBeLessThan(1e-5);
});

test('valueAndGradients agrees with tf.grads, gives zeros for an unused source and cleans up after a throw', () => {
  const [x, w, unused] = [tf.tensor([[1, 2]]), tf.tensor([[3, -1]]), tf.tensor([5])];
  const loss = () => tf.sum(tf.mul(tf.tanh(linear(x, w)), x));
  const expected = tf
    .grads(loss)([x, w])
    .map((g) => g.arraySync());
  expect(valueAndGradients(loss, [x, w, unused]).gradients.map((g) => g.arraySync())).toEqual([...expected, [0]]);
  const before = tf.memory().numTensors;
  expect(() => valueAndGradients(() => tf.matMul(loss(), x), [x])).toThrow();
  expect(tf.memory().numTensors).toBe(before);
});
