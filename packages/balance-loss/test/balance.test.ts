import { balanceLoss } from '@entropy-moe/balance-loss';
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
