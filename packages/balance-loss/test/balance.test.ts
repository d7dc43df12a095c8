import { balanceLoss, routerZLoss } from '@entropy-moe/balance-loss';
import { tf, useCpu, valueAndGradients } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';

beforeAll(useCpu);

const values = [0.8, 0.2, 0.2, 0.8, 0.99, 0.01].map(Math.log);
const lengths = [3, 1, 0];
const lossOf = (logits, weighting) => balanceLoss([logits, tf.zeros([3, 2])], lengths, weighting);

test('load counts bytes or patches, never padding, and layers are averaged', () => {
  const logits = tf.tensor(values, [3, 2]);
  // By bytes, ρ = (0.65, 0.35) in the first layer and uniform in the second.
  expect(lossOf(logits, 'bytes').arraySync()).toBeCloseTo((2 * 2 * 0.15 ** 2) / 2, 6);
  expect(lossOf(logits, 'patches').arraySync()).toBeCloseTo(0, 6);
  expect(balanceLoss([logits], [0, 0, 0]).arraySync()).toBe(0);
});

test.each(['bytes', 'patches'])('the gradient by %s matches finite differences', (weighting) => {
  const start = values.map((value, i) => value + (i % 2));
  const logits = tf.tensor(start, [3, 2]);
  const [gradient] = valueAndGradients(() => lossOf(logits, weighting), [logits]).gradients;
  gradient.dataSync().forEach((slope, i) => {
    const at = (step) => lossOf(tf.tensor(start.with(i, start[i] + step), [3, 2]), weighting).arraySync();
    expect(slope).toBeCloseTo((at(0.01) - at(-0.01)) / 0.02, 4);
  });
});

test('the z-loss is the mean squared log-sum-exp of the patches, with its gradient', () => {
  const rows = [
    [2, -1],
    [0.5, 3],
    [90, 90],
  ];
  const logs = rows.map((row) => Math.log(Math.exp(row[0]) + Math.exp(row[1])));
  const logits = tf.tensor(rows);
  const { value, gradients } = valueAndGradients(() => routerZLoss([logits, logits], lengths), [logits]);
  expect(value.arraySync()).toBeCloseTo((logs[0] ** 2 + logs[1] ** 2) / 2, 5);
  const expected = rows.map((row, p) => row.map((x) => expect.closeTo(p < 2 ? logs[p] * Math.exp(x - logs[p]) : 0, 5)));
  expect(gradients[0].arraySync()).toEqual(expected);
});
