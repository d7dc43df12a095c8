// Calls that are large and odd enough to cross every blocking boundary and to use threads.
import { Random } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { type Tensor, tf } from '@entropy-moe/tensor';
import { OP_NAMES, type OpCase, opCase } from '../../../tooling/testing/op-cases.js';

const random = new Random('native cases');

export function draw(shape: number[], scale = 1) {
  const values = new Float32Array(tf.util.sizeFromShape(shape));
  for (let i = 0; i < values.length; i++) values[i] = (random.uniform() - 0.5) * 3 * scale;
  return { values, shape };
}
const matrix = (...shape: number[]) => draw(shape, shape[shape.length - 1] ** -0.5);

function linear(rows: number, width: number, outputs: number[]): OpCase {
  const residual = draw([rows, outputs.reduce((a, b) => a + b)]);
  return {
    inputs: [draw([rows, width]), residual, ...outputs.map((size) => matrix(size, width))],
    run: ([x, base, ...weights]) => ops.linear(x, weights, base, 2),
  };
}

function feedForward(rows: number, d: number, f: number): OpCase {
  return {
    inputs: [draw([rows, d]), matrix(f, d), matrix(f, d), matrix(d, f), draw([rows, d])],
    run: ([x, gate, up, down, residual]) => ops.feedForward(x, { gate, up, down }, residual),
  };
}

/** Experts 1 and 2 take most rows, 0, 3 and 4 a few, and 5 none. */
function experts(rows: number, d: number, f: number): OpCase {
  const chosen = Array.from({ length: rows }, (_, row) => (row % 50 === 1 ? [4, 0] : [1, row % 13 ? 2 : 3]));
  return {
    inputs: [draw([rows, d]), draw([rows, 2]), matrix(6, f, d), matrix(6, f, d), matrix(6, d, f), draw([rows, d])],
    run: ([x, weights, gate, up, down, residual]) =>
      ops.experts(x, weights, tf.tensor(chosen, [rows, 2], 'int32'), { gate, up, down }, residual),
  };
}

function attention(documents: number[], window: number, heads: number, kvHeads: number, size: number, fed = 0): OpCase {
  const keys: number[] = [];
  for (const length of documents) {
    const start = keys.length;
    for (let i = 0; i < length; i++) keys.push(start + Math.max(0, i - window + 1));
  }
  const rows = fed || keys.length;
  const angles = draw([(rows * size) / 2], 2).values;
  const rotation = new Float32Array(rows * size).map((_, i) => (i % 2 ? Math.sin : Math.cos)(angles[i >> 1]));
  const attrs = { heads, kvHeads, rotation, firstKey: Int32Array.from(keys.slice(-rows)) };
  const qkv = draw([rows, (heads + 2 * kvHeads) * size], 1.5);
  if (!fed) return { inputs: [qkv], run: ([x]) => ops.attention(x, attrs) };
  return {
    inputs: [qkv, draw([keys.length - fed, 2 * kvHeads * size])],
    constant: true,
    run: ([x, past]) => ops.cachedAttention(x, ops.extendCache(x, past, { ...attrs, drop: 0 }), attrs),
  };
}

export const FUSED_CASES: Record<string, OpCase> = {
  'linear, many rows': linear(1031, 67, [64, 17, 131]),
  'linear, deep': linear(53, 531, [260]),
  'linear, one row': linear(1, 531, [403, 64]),
  'linear, fourteen rows': linear(14, 130, [333]),
  'linear, four rows': linear(4, 130, [333]),
  'feedForward, many rows': feedForward(1543, 33, 201),
  'feedForward, wide': feedForward(61, 270, 421),
  'feedForward, one row': feedForward(1, 130, 421),
  'experts, many rows': experts(611, 33, 201),
  'experts, wide': experts(37, 130, 211),
  'experts, two rows': experts(2, 130, 211),
  'attention, long documents': attention([301, 1, 130], 999, 2, 1, 16),
  'attention, window': attention([411], 101, 2, 2, 34),
  'attention, large heads': attention([99, 33], 999, 1, 1, 128),
  'cachedAttention, one row': attention([700], 512, 4, 2, 32, 1),
  'cachedAttention, three rows': attention([300, 2], 999, 2, 2, 18, 3),
  'cachedAttention, many rows': attention([400, 50], 200, 2, 1, 24, 330),
  ...Object.fromEntries(
    OP_NAMES.flatMap((op) => {
      const scales = /^(linear|feedForward|experts|attention|cachedAttention)$/.test(op) ? [0.1, 1, 1] : [0.1, 1, 12];
      return scales.map((scale, seed) => [`${op}, seed ${seed}`, opCase(op, 100 + seed, scale)]);
    }),
  ),
};

export const PRODUCTS = [
  [401, 131, 270],
  [67, 33, 1301],
  [3, 261, 130],
  [7, 64, 1],
].flatMap(([m, n, k]) =>
  [0, 1, 2, 3].map((mode) => {
    const [transposeA, transposeB] = [mode > 1, mode % 2 === 1];
    const inputs = [draw(transposeA ? [k, m] : [m, k]), draw(transposeB ? [n, k] : [k, n], k ** -0.5)];
    const run = ([a, b]: Tensor[]) => tf.matMul(a, b, transposeA, transposeB);
    return { m, n, k, transposeA, transposeB, inputs, run, constant: true };
  }),
);

/** Two accumulated micro-batches and one update of a table and a stack of experts. */
export function sparseUpdate(prepare: (gradient: Tensor) => Tensor = (gradient) => gradient): OpCase {
  return {
    inputs: SPARSE_INPUTS,
    constant: true,
    run(inputs) {
      const values = inputs.map((input) => tf.variable(input));
      const [table, gate, up, down] = values;
      const [first, second] = [0, 1].map((batch) => {
        const ids = Int32Array.from({ length: 80 }, (_, i) => (i * i * (batch + 3)) % 900);
        const chosen = tf.tensor(new Int32Array(40).fill(batch + 1), [40, 1], 'int32');
        const x = () => ops.embeddingSum(table, ids, 2);
        const loss = () => tf.sum(tf.square(ops.experts(x(), tf.ones([40, 1]), chosen, { gate, up, down })));
        return ops.valueAndGradients(loss, values).gradients.map(prepare);
      });
      const slots = values.map((value, i) => ({
        value,
        gradient: tf.add(tf.mul(first[i], 0.25), tf.mul(0.75, second[i])),
        mean: tf.variable(tf.fill(value.shape, 0.01)),
        variance: tf.variable(tf.fill(value.shape, 0.001)),
        learningRate: 0.01,
        weightDecay: 0.1,
        sparse: true,
      }));
      const norm = ops.adamW(slots, { step: 3, beta1: 0.9, beta2: 0.95, epsilon: 1e-8, clipNorm: 1 });
      const state = slots.flatMap(({ value, mean, variance }) => [value, mean, variance]);
      const results = [tf.div(norm, 1e4), ...state, ...slots.map(({ gradient }) => tf.div(gradient, norm))];
      const joined = tf.concat(results.map((x) => tf.reshape(x, [-1])));
      tf.dispose(state);
      return joined;
    },
  };
}
const SPARSE_INPUTS = [draw([1000, 67]), matrix(4, 259, 67), matrix(4, 259, 67), matrix(4, 67, 259)];

/** One Muon step on matrices that cross the blocks of a symmetric product. */
function muonStep(shape: number[], precision: ops.Precision = 'float32'): OpCase {
  return {
    inputs: [draw(shape, 0.01), draw(shape), draw(shape)],
    constant: true,
    run([start, momentum, gradient]) {
      const [value, mean] = [start, momentum].map((input) => tf.variable(input));
      const slot = { value, mean, gradient, learningRate: 0.1, weightDecay: 0.1, sparse: false };
      ops.muon([slot], { momentum: 0.9, gradientScale: 0.5, precision });
      const joined = tf.concat([value, mean]);
      tf.dispose([value, mean]);
      return joined;
    },
  };
}

export const MUON_CASES = { 'muon, stack': muonStep([3, 70, 131]), 'muon, large': muonStep([531, 403]) };

const inBfloat16 = (call: OpCase): OpCase => ({
  ...call,
  run: (x) => ops.withPrecision('bfloat16', () => call.run(x)),
});

/** One product each, whose rounded factors are the same in every build. */
export const ROUNDED_LINEARS: Record<string, OpCase> = {
  'bfloat16 linear, many rows': inBfloat16(linear(1031, 67, [64, 17, 131])),
  'bfloat16 linear, deep': inBfloat16(linear(53, 1061, [260])),
  'bfloat16 linear, one row': inBfloat16(linear(1, 531, [403, 64])),
};

/** Chains of products. A last bit that differs between builds can change a later rounding. */
export const ROUNDED_CHAINS: Record<string, OpCase> = {
  'bfloat16 feedForward, many rows': inBfloat16(feedForward(1543, 33, 201)),
  'bfloat16 feedForward, wide': inBfloat16(feedForward(61, 270, 421)),
  'bfloat16 experts': inBfloat16(experts(611, 33, 201)),
  'bfloat16 attention, documents': inBfloat16(attention([301, 1, 130], 999, 2, 1, 16)),
  'bfloat16 attention, window': inBfloat16(attention([411], 101, 2, 2, 34)),
  'bfloat16 muon': muonStep([3, 70, 131], 'bfloat16'),
};

function onNarrowWeights(rows: number): OpCase {
  const [d, f] = [67, 131];
  const bytes = Int8Array.from({ length: d * f }, () => random.integer(255) - 127);
  const halves = Uint16Array.from(new Int32Array(matrix(f, d).values.buffer), (word) => word >> 16);
  const int8 = (count: number) =>
    ({ dtype: 'int8', values: bytes, scales: new Float32Array(count).fill(1e-3) }) as const;
  return {
    inputs: [draw([rows, d])],
    constant: true,
    run([x]) {
      const [gate, down] = [ops.weightTensor(int8(f), [f, d]), ops.weightTensor(int8(d), [d, f])];
      const up = ops.weightTensor({ dtype: 'bfloat16', values: halves }, [f, d]);
      const ids = Int32Array.from({ length: rows }, (_, row) => f - 1 - row);
      return ops.feedForward(ops.embeddingSum(gate, ids, 1, ops.embeddingSum(up, ids, 1, x)), { gate, up, down });
    },
  };
}

export const ALL_CASES: Record<string, OpCase> = {
  ...FUSED_CASES,
  ...Object.fromEntries(PRODUCTS.map((product, i) => [`product ${i}`, product])),
  'sparse update': sparseUpdate(),
  ...MUON_CASES,
  ...ROUNDED_LINEARS,
  ...Object.fromEntries([1, 7, 50].map((rows) => [`narrow weights, ${rows} rows`, onNarrowWeights(rows)])),
};
