// bfloat16 products, narrow weights and Muon, on every backend.
import { Random } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { bfloat16Support, type StoredWeights, tf, useCpu, weightTensor, withPrecision } from '@entropy-moe/tensor';
import { expect, test } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { evaluateCase, type OpCase, opCase } from '../../../tooling/testing/op-cases.js';
import { eachBackend } from './each-backend.js';

/** The nearest bfloat16 by its bits, ties to even. */
function rounded(values: Float32Array) {
  const words = new Int32Array(values.slice().buffer).map((word) => (word + 0x7fff + ((word >> 16) & 1)) & ~0xffff);
  return new Float32Array(words.buffer);
}

const distance = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.sqrt(Array.from(a).reduce((sum, x, i) => sum + (x - b[i]) ** 2, 0));
const length = (a: ArrayLike<number>) => distance(a, new Float32Array(a.length));

const inBfloat16 = (call: OpCase): OpCase => ({ ...call, run: (x) => withPrecision('bfloat16', () => call.run(x)) });

function stored(dtype: 'bfloat16' | 'int8', shape: number[], random: Random): StoredWeights {
  const size = tf.util.sizeFromShape(shape);
  if (dtype === 'bfloat16') {
    const words = new Int32Array(random.truncatedNormals(size, 0.2).buffer);
    return { dtype, values: Uint16Array.from(words, (word) => word >> 16) };
  }
  const scales = Float32Array.from({ length: size / shape.at(-1) }, () => random.uniform() / 200);
  return { dtype, values: Int8Array.from({ length: size }, () => random.integer(255) - 127), scales };
}

/** The values of stored weights, worked out without the code under test. */
function plain(weights: StoredWeights) {
  if (weights.dtype !== 'int8') return new Float32Array(Int32Array.from(weights.values, (half) => half << 16).buffer);
  const width = weights.values.length / weights.scales.length;
  return Float32Array.from(weights.values, (value, i) => value * weights.scales[Math.floor(i / width)]);
}

/** Three Muon steps on a tall matrix, a wide one, and a stack of which one matrix a step has no gradient. */
async function muonSteps(precision: ops.Precision, [rows, columns] = [37, 21]) {
  const random = new Random('muon');
  const shapes = [
    [rows, columns],
    [columns, rows],
    [3, columns, rows],
  ];
  const draw = (shape: number[]) => random.truncatedNormals(tf.util.sizeFromShape(shape), 1);
  const slots = shapes.map((shape) => ({
    value: tf.tidy(() => tf.variable(tf.mul(tf.tensor(draw(shape), shape), 0.01))),
    mean: tf.tidy(() => tf.variable(tf.zeros(shape))),
    learningRate: 0.1,
    weightDecay: 0.5,
    sparse: shape.length === 3,
  }));
  const history = [];
  for (const step of [0, 1, 2]) {
    const gradients = shapes.map((shape) => {
      const values = draw(shape);
      return tf.tensor(shape[2] ? values.fill(0, step * rows * columns, (step + 1) * rows * columns) : values, shape);
    });
    const before = tf.memory().numTensors;
    ops.muon(
      slots.map((slot, i) => ({ ...slot, gradient: gradients[i] })),
      { momentum: 0.9, gradientScale: 0.5, precision },
    );
    expect(tf.memory().numTensors).toBe(before);
    history.push(await Promise.all(slots.flatMap(({ value, mean }) => [value.data(), mean.data()])));
  }
  return history;
}

eachBackend((name, use) => {
  const rounds = name !== 'webgpu';

  test('says truly whether it computes in bfloat16', () => {
    expect(bfloat16Support() !== 'none').toBe(rounds);
  });

  test.runIf(rounds)('a bfloat16 product rounds each factor to the nearest, ties to even', async () => {
    const words = Int32Array.from(
      { length: 3 * 256 },
      (_, i) => 0x3f000000 + (Math.floor(i / 3) << 16) + 0x7fff + (i % 3),
    );
    const values = new Float32Array(words.buffer);
    const [column, one] = [tf.tensor(values, [values.length, 1]), tf.ones([1, 1])];
    for (const product of withPrecision('bfloat16', () => [ops.linear(column, one), ops.linear(one, column)])) {
      expect(await product.data()).toEqual(rounded(values));
    }
  });

  test.runIf(rounds).each(['linear', 'feedForward', 'experts', 'attention'] as const)(
    '%s in bfloat16 matches its definition',
    async (op) => {
      for (const seed of [1, 2, 3]) {
        const call = opCase(op, seed, 3);
        await useCpu();
        const [exact, expected] = [await evaluateCase(call), await evaluateCase(inBfloat16(call))];
        await use();
        const actual = await evaluateCase(inBfloat16(call));
        expect(distance(actual[0].values, exact[0].values)).toBeGreaterThan(1e-4 * length(exact[0].values));
        actual.forEach(({ values }, i) => {
          const [error, rounding] = [values, exact[i].values].map((other) => distance(other, expected[i].values));
          // A kernel may round before or after it scales by a mixture weight or a softmax's sum, which moves every rounding.
          const allowed = op === 'attention' || (op === 'experts' && i > 0) ? 3 : 0.1;
          expect(error, `seed ${seed}, result ${i}`).toBeLessThanOrEqual(allowed * rounding + 1e-6 * length(values));
        });
      }
    },
  );

  test.each(['bfloat16', 'int8'] as const)(
    '%s weights act as the float32 values that they stand for',
    async (dtype) => {
      const random = new Random(dtype);
      const [d, f, e] = [35, 50, 3];
      const shapes = [
        [f, d],
        [e, f, d],
        [e, f, d],
        [e, d, f],
      ];
      const weights = shapes.map((shape) => stored(dtype, shape, random));
      for (const rows of [1, 3, 14, 45]) {
        const x = tf.tensor(random.truncatedNormals(rows * d, 1), [rows, d]);
        const chosen = tf.tensor(
          Int32Array.from({ length: 2 * rows }, (_, i) => i % e),
          [rows, 2],
          'int32',
        );
        const ids = Int32Array.from({ length: 2 * rows }, () => random.integer(f));
        const results = ([matrix, gate, up, down]: ops.Tensor[]) => {
          const hidden = () =>
            ops.experts(ops.embeddingSum(matrix, ids, 2, x), tf.ones([rows, 2]), chosen, { gate, up, down });
          const { gradients } = ops.valueAndGradients(() => tf.sum(ops.linear(hidden(), matrix)), [x, matrix, down]);
          return Promise.all([ops.linear(hidden(), matrix), matrix, ...gradients].map((tensor) => tensor.data()));
        };
        const actual = await results(weights.map((each, i) => weightTensor(each, shapes[i])));
        const expected = await results(weights.map((each, i) => tf.tensor(plain(each), shapes[i])));
        expected.forEach((values, i) => {
          expect(maxDifference(actual[i], values), `${rows} rows, result ${i}`).toBeLessThan(
            2e-5 * maxMagnitude(values),
          );
        });
      }
    },
  );

  test('muon matches its definition, and leaves an unused matrix alone', async () => {
    await useCpu();
    const expected = await muonSteps('float32');
    await use();
    const actual = await muonSteps('float32');
    actual.flat().forEach((values, i) => {
      expect(maxDifference(values, expected.flat()[i])).toBeLessThan(2e-5);
    });
    const matrix = (step: number, state: number, index: number) =>
      actual[step][4 + state].slice(777 * index, 777 * (index + 1));
    for (const state of [0, 1]) {
      expect(matrix(1, state, 1)).toEqual(matrix(0, state, 1));
      expect(matrix(2, state, 1)).not.toEqual(matrix(1, state, 1));
    }
  });

  test.each([
    ['rows', 0, [50, 61]],
    ['columns', 1, [61, 50]],
  ] as const)('muon treats matrices that are joined along their %s as one', async (along, axis, shape) => {
    const random = new Random('joined');
    const draw = () => tf.tensor(random.truncatedNormals(6 * 50 * 61, 1), [6, ...shape]);
    // The second block has one part without a gradient, and the third has two.
    const used = tf.tensor([1, 1, 0, 1, 0, 0], [6, 1, 1]);
    const start = { value: draw(), mean: draw(), gradient: tf.mul(draw(), used) };
    const blocks = (stack: tf.Tensor) =>
      tf.stack([0, 2, 4].map((first) => tf.concat(tf.unstack(stack).slice(first, first + 2), axis)));
    const step = (arrange: (stack: tf.Tensor) => tf.Tensor, join?: ops.MuonSlot['join']) => {
      const [value, mean] = [start.value, start.mean].map((stack) => tf.variable(arrange(stack)));
      const slot = { value, mean, gradient: arrange(start.gradient), learningRate: 0.1, weightDecay: 0.5, join };
      ops.muon([{ ...slot, sparse: true }], { momentum: 0.9, gradientScale: 1 });
      return { value, mean };
    };
    const [joined, whole] = [step(tf.clone, { count: 2, along }), step(blocks)];
    const moved = tf.greater(blocks(tf.mul(tf.onesLike(start.value), used)), 0);
    for (const key of ['value', 'mean'] as const) {
      const expected = tf.where(moved, whole[key], blocks(start[key]));
      expect(maxDifference(await blocks(joined[key]).data(), await expected.data())).toBeLessThan(2e-5);
    }
    expect(() => step(tf.clone, { count: 4, along })).toThrow('cannot join');
  });

  test('muon moves only the blocks whose turn it is, and the momentum of all', async () => {
    const random = new Random('turns');
    const [start, first, gradient] = [0, 1, 2].map(() => tf.tensor(random.truncatedNormals(8 * 60, 1), [8, 6, 10]));
    const step = async (turn?: ops.MuonSlot['turn']) => {
      const [value, mean] = [start, first].map((stack) => tf.variable(tf.clone(stack)));
      const slot = { value, mean, gradient, learningRate: 0.1, weightDecay: 0.5, sparse: true, turn };
      ops.muon([{ ...slot, join: { count: 2, along: 'rows' } }], { momentum: 0.9, gradientScale: 1 });
      return Promise.all([value.data(), mean.data()]);
    };
    const [[moved, means], actual, before] = [await step(), await step({ number: 0, of: 3 }), await start.data()];
    const expected = before.map((x, i) => ([0, 3].includes(Math.floor(i / 120)) ? moved[i] : x));
    expect(maxDifference(actual[0], expected)).toBeLessThan(1e-6);
    expect(maxDifference(actual[1], means)).toBeLessThan(1e-6);
  });

  test.each([4, 64, 132, 512, 516])(
    'int8 products of depth %i are as exact as float32, whatever the size of a row',
    async (depth) => {
      const random = new Random(depth);
      const weights = stored('int8', [39, depth], random);
      // The largest sums that there can be.
      weights.values.fill(127, 0, depth).fill(-127, depth, 2 * depth);
      const [matrix, wide] = [weightTensor(weights, [39, depth]), plain(weights)];
      for (const rows of [1, 5, 13, 16]) {
        const x = random
          .truncatedNormals(rows * depth, 1)
          .map((x, i) => (i < depth ? 1 : x * 1e3 ** ((Math.floor(i / depth) % 7) - 3)));
        const actual = await ops.linear(tf.tensor(x, [rows, depth]), matrix).data();
        for (let row = 0; row < rows; row++) {
          const dot = (column: number) =>
            x
              .subarray(row * depth, (row + 1) * depth)
              .reduce((sum, value, k) => sum + value * wide[column * depth + k], 0);
          const expected = Array.from({ length: 39 }, (_, column) => dot(column));
          expect(maxDifference(actual.slice(39 * row, 39 * (row + 1)), expected)).toBeLessThan(
            1e-5 * maxMagnitude(expected),
          );
        }
      }
    },
  );

  test.runIf(name === 'native' || name === 'wasm')('an int8 product passes on NaN in its own row alone', async () => {
    const matrix = weightTensor(stored('int8', [16, 8], new Random(1)), [16, 8]);
    for (const rows of [3, 12]) {
      const x = tf.tensor(new Float32Array(8 * rows).fill(1, 16).with(9, Number.NaN), [rows, 8]);
      const y = (await ops.linear(x, matrix).array()) as number[][];
      expect([y[0].every((value) => value === 0), y[1].every(Number.isNaN), y[2].every(Number.isFinite)]).toEqual([
        true,
        true,
        true,
      ]);
    }
  });

  test.runIf(rounds)('muon in bfloat16 moves the weights nearly as it does in float32', async () => {
    const [exact, actual] = [await muonSteps('float32'), await muonSteps('bfloat16')].map((steps) => steps[2][0]);
    expect(distance(actual, exact)).toBeGreaterThan(1e-4 * length(exact));
    expect(distance(actual, exact)).toBeLessThan(0.03 * length(exact));
  });

  test.each([
    [6, 20],
    [20, 6],
  ])('muon makes the step of a %i x %i matrix nearly orthogonal, whatever its gradient', async (rows, columns) => {
    const values = new Random(1)
      .truncatedNormals(2 * rows * columns, 1)
      .map((x, i) => (i < rows * columns ? x : x / 1000));
    const [value, mean] = [0, 1].map(() => tf.variable(tf.zeros([2, rows, columns])));
    const learningRate = Math.min(1, columns / rows) ** 0.5;
    const slot = { value, mean, gradient: tf.tensor(values, value.shape), learningRate, weightDecay: 0, sparse: false };
    ops.muon([slot], { momentum: 0.9, gradientScale: 1 });
    const identity = await tf.eye(6).data();
    for (const gram of (await tf.matMul(value, value, rows > columns, rows < columns).array()) as number[][][]) {
      expect(maxDifference(gram.flat(), identity)).toBeLessThan(0.55);
    }
  });

  test("adamW counts another optimiser's gradients in the norm that it clips by", async () => {
    const [value, mean, variance] = [0, 1, 2].map(() => tf.variable(tf.zeros([1])));
    const slot = { value, mean, variance, gradient: tf.tensor([3]), learningRate: 0, weightDecay: 0, sparse: false };
    const others = [{ gradient: tf.tensor([[0], [4]]), sparse: true }];
    const norm = ops.adamW([slot], { step: 1, beta1: 0, beta2: 0, epsilon: 1e-8, clipNorm: 1, others });
    expect([(await norm.data())[0], (await mean.data())[0]]).toEqual([expect.closeTo(5, 5), expect.closeTo(0.6, 5)]);
  });
});
