import * as ops from '@entropy-moe/tensor';
import { type Tensor, tf, useCpu } from '@entropy-moe/tensor';
import { beforeEach, expect, test } from 'vitest';
import { needsNative } from '../../../tooling/testing/backend.js';
import { evaluateCase } from '../../../tooling/testing/op-cases.js';
import { useNative } from '../src/index.js';
import { expectClose } from './agreement.js';
import { draw } from './cases.js';

needsNative();

beforeEach(async () => {
  await useNative({ threads: 2 });
});

const reservedBytes = () => (tf.memory() as unknown as { reservedBytes: number }).reservedBytes;
const ints = (...values: number[]) => Int32Array.from(values);

const STOCK_OPS: Record<string, (x: Tensor) => Tensor> = {
  arithmetic: (x) => tf.div(tf.sub(2, tf.mul(tf.square(x), tf.ones([1, 1, 1, 1]))), tf.add(tf.abs(x), 1)),
  broadcasting: (x) => tf.add(x, tf.mean(x, 1, true)),
  sums: (x) => tf.addN([x, tf.mul(tf.onesLike(x), tf.sum(x, [0, 1, 2], true)), tf.zerosLike(x), tf.fill(x.shape, 3)]),
  'batched products': (x) => tf.matMul(tf.matMul(x, x, true, false), x, false, true),
  slices: (x) => tf.concat([tf.slice(x, 1, 2), tf.concat([tf.slice(x, [0, 2], [3, 3]), tf.slice(x, 0, [3, 2])], 1)]),
  gather: (x) => tf.gather(tf.gather(x, [2, 0, 2]), [1, 4], 1),
  casts: (x) => tf.mul(x, tf.cast(tf.greater(x, 0), 'float32')),
  'a custom router': (x) => tf.softmax(tf.stack(tf.unstack(tf.tanh(tf.transpose(x))).reverse())),
};

test.each(Object.keys(STOCK_OPS))('%s: stock ops and their gradients agree with the cpu backend', async (name) => {
  // Adding zero moves the input into the addon's memory.
  const call = { inputs: [draw([3, 5, 7])], run: ([x]: Tensor[]) => STOCK_OPS[name](tf.add(x, 0)) };
  const before = tf.backend().numDataIds();
  const actual = await evaluateCase(call);
  expect(tf.backend().numDataIds()).toBe(before);
  await useCpu();
  const expected = await evaluateCase(call);
  expect(actual.map(({ shape }) => shape)).toEqual(expected.map(({ shape }) => shape));
  expectClose(actual, expected);
});

test('products broadcast over a batch, and tensors may be empty', () => {
  expect(tf.matMul(tf.tensor([[[1, 2]], [[3, 4]]]), tf.tensor([[1], [10]])).arraySync()).toEqual([[[21]], [[43]]]);
  expect(tf.matMul(tf.ones([5, 0]), tf.ones([0, 1])).dataSync()).toEqual(new Float32Array(5));
  const weight = tf.ones([3, 3]);
  const block = { gate: weight, up: weight, down: weight };
  const loss = () => tf.sum(ops.feedForward(ops.linear(tf.zeros([0, 3]), weight), block));
  expect(ops.valueAndGradients(loss, [weight]).gradients[0].dataSync()).toEqual(new Float32Array(9));
});

test('tensors move between backends, and are freed wherever they are', async () => {
  const before = tf.memory().numDataBuffers;
  const born = tf.tidy(() => tf.mul(tf.tensor([1, 2]), 2));
  await useCpu();
  const [foreign, complex] = tf.tidy(() => [tf.add(born, 1), tf.complex([1, 2], [3, 4])]);
  await useNative();
  expect(tf.tidy(() => tf.addN([born, foreign, tf.imag(complex)]).arraySync())).toEqual([8, 13]);
  tf.dispose([born, foreign, complex]);
  expect(tf.memory().numDataBuffers).toBe(before);
});

test('arrays that the user holds are adopted, and never change', () => {
  const given = new Float32Array(50_000).fill(1);
  const variable = (make: () => Tensor) => tf.tidy(() => tf.variable(make()));
  const value = variable(() => tf.tensor(given));
  expect(value.dataSync()).toBe(given);
  const [mean, variance] = [0, 1].map(() => variable(() => tf.zerosLike(value)));
  const slot = {
    value,
    mean,
    variance,
    gradient: tf.onesLike(value),
    learningRate: 0.25,
    weightDecay: 0,
    sparse: false,
  };
  const update = (step: number) => ops.adamW([slot], { step, beta1: 0, beta2: 0, epsilon: 0, clipNorm: 0 });
  update(1);
  const [read, { dataId }] = [value.dataSync(), value];
  update(2);
  expect(value.dataId).toBe(dataId);
  expect(value.dataSync()[0]).toBe(0.5);
  tf.dispose([value, mean, variance]);
  tf.tidy(() => void [1, 2, 3].map(() => tf.fill([50_000], 9)));
  expect([new Set(given), new Set(read)]).toEqual([new Set([1]), new Set([0.75])]);
});

test('a cache keeps its rows while it slides through many buffers', () => {
  const attrs = { heads: 1, kvHeads: 1, rotation: Float32Array.of(1, 0) };
  let cache: Tensor | undefined;
  for (let row = 0; row < 200; row++) {
    const past = cache;
    cache = tf.tidy(() => ops.extendCache(tf.fill([1, 6], row), past, { ...attrs, drop: row < 10 ? 0 : 1 }));
    past?.dispose();
  }
  expect(cache?.arraySync()).toEqual(Array.from({ length: 10 }, (_, i) => Array(4).fill(190 + i)));
});

test('memory stays flat while sizes vary, and an outsize buffer goes back at once', () => {
  const steps = (count: number) => {
    for (let step = 0; step < count; step++) {
      const rows = 200 + ((step * 7919) % 400);
      tf.tidy(() => void [64, 176, 16, 352].map((width) => tf.fill([rows, width], 0)));
    }
  };
  steps(10);
  const settled = reservedBytes();
  steps(2000);
  expect(reservedBytes()).toBe(settled);
  const table = tf.fill([1 << 20, 260], 0);
  const { gradients } = ops.valueAndGradients(() => tf.sum(ops.embeddingSum(table, ints(5))), [table]);
  expect(reservedBytes()).toBeGreaterThan(table.size * 4);
  tf.dispose([table, gradients]);
  expect(reservedBytes()).toBeLessThanOrEqual(settled);
});

test('the memory of a gradient as large as the tables of size-4 is kept for the next step', () => {
  const table = tf.fill([576_000, 192], 0);
  const { gradients } = ops.valueAndGradients(() => tf.sum(ops.embeddingSum(table, ints(5))), [table]);
  const during = reservedBytes();
  tf.dispose(gradients);
  expect(reservedBytes()).toBe(during);
  table.dispose();
});

const x = () => tf.ones([2, 6]);
function disposed() {
  const tensor = x();
  tensor.dispose();
  return tensor;
}
const heads = { heads: 1, kvHeads: 1, rotation: new Float32Array(4) };
const stacks = () => ({ gate: tf.ones([2, 3, 6]), up: tf.ones([2, 3, 6]), down: tf.ones([2, 6, 3]) });
const spread = (reads: Int32Array) => ops.spreadAttention(x(), tf.ones([2, 12]), { heads: 1, k: 1, reads });
const route = (ids: number[]) => ops.experts(x(), tf.ones([2, 1]), tf.tensor(ids, [2, 1], 'int32'), stacks());

test.each<[RegExp, () => unknown]>([
  [/ids holds 2, outside 0 to 1/, () => ops.embeddingSum(x(), ints(0, 2))],
  [/ids holds -1/, () => ops.embeddingSum(x(), ints(-1))],
  [/must be an Int32Array/, () => ops.embeddingSum(x(), [0] as never)],
  [/targets holds 6/, () => ops.crossEntropy(x(), ints(1, 6))],
  [/targets has 1 elements where 2/, () => ops.targetLogProbs(x(), ints(1))],
  [/a weight to have shape \[6,6\]/, () => ops.linear(x(), tf.ones([6, 2]))],
  [/the weight has 5 elements where 6/, () => ops.rmsNorm(x(), tf.ones([5]), 0)],
  [/Expected a matrix/, () => ops.swiglu(tf.ones([6]))],
  [/Expected a float32 tensor/, () => ops.swiglu(tf.ones([2, 6], 'int32'))],
  [/firstKey lies after its query/, () => ops.attention(x(), { ...heads, firstKey: ints(1, 1) })],
  [/whole heads/, () => ops.attention(x(), { ...heads, heads: 2, firstKey: ints(0, 0) })],
  [/not extended/, () => ops.cachedAttention(x(), tf.ones([1, 4]), { ...heads, firstKey: ints(0, 0) })],
  [/offsets must run from 0/, () => ops.patchMax(x(), ints(0, 1))],
  [/reads falls from 1 to 0/, () => spread(ints(1, 0))],
  [/reads holds 2/, () => spread(ints(0, 2))],
  [/chosen holds 2/, () => route([0, 2])],
  [/k is more than/, () => ops.topK(x(), 7)],
  [/disposed/, () => ops.swiglu(disposed())],
  [/out of memory/, () => tf.fill([2 ** 30, 2 ** 19], 0)],
])('a bad call throws %s', (message, call) => {
  const before = tf.backend().numDataIds();
  expect(() => tf.tidy(call as () => Tensor)).toThrow(message);
  expect(tf.backend().numDataIds()).toBe(before);
});

test('borrowed memory is the tensor itself, outlives it, and is out of reach afterwards', () => {
  const tensor = tf.fill([40], 1);
  const first = ops.borrow(tensor);
  first.values[39] = 7;
  first.end();
  expect([tensor.dataSync()[39], first.values.length]).toEqual([7, 0]);
  const second = ops.borrow(tensor);
  tensor.dispose();
  tf.fill([40], 2);
  expect(second.values[39]).toBe(7);
  second.end();
});

test('memory that two tensors share is not lent', () => {
  expect(ops.borrow(tf.clone(tf.fill([40], 1)))).toBeUndefined();
});
