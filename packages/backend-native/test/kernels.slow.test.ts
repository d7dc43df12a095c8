import { attention, registerKernels, tf } from '@entropy-moe/tensor';
import { beforeEach, expect, test } from 'vitest';
import { needsNative } from '../../../tooling/testing/backend.js';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { evaluateCase, OP_NAMES, type OpCase } from '../../../tooling/testing/op-cases.js';
import { attentionKernels } from '../../kernel-glue/src/kernels/attention.js';
import { denseKernels } from '../../kernel-glue/src/kernels/dense.js';
import { logitKernels } from '../../kernel-glue/src/kernels/logits.js';
import { muon } from '../../kernel-glue/src/kernels/optimizers.js';
import { useNative } from '../src/index.js';
import { expectClose, expectSameBits } from './agreement.js';
import {
  ALL_CASES,
  draw,
  FUSED_CASES,
  MUON_CASES,
  PRODUCTS,
  ROUNDED_CHAINS,
  ROUNDED_LINEARS,
  sparseUpdate,
} from './cases.js';

needsNative();

beforeEach(async () => {
  await useNative({ threads: 3 });
});

/** The stock backend is too slow at these sizes, so definitions use the native `matMul`, which is checked first. */
async function byDefinition(call: OpCase) {
  registerKernels('native', Object.fromEntries([...OP_NAMES, 'muon'].map((op) => [op, undefined])));
  try {
    return await evaluateCase(call);
  } finally {
    registerKernels('native', { ...denseKernels, ...attentionKernels, ...logitKernels, muon });
  }
}

test.each(PRODUCTS)('matMul $m x $n x $k, transposes $transposeA $transposeB, matches float64', async (product) => {
  const { m, n, k, transposeA, transposeB } = product;
  const [a, b] = product.inputs.map(({ values }) => values);
  const values = new Float64Array(m * n);
  for (let i = 0; i < m; i++) {
    for (let p = 0; p < k; p++) {
      const factor = a[transposeA ? p * m + i : i * k + p];
      for (let j = 0; j < n; j++) values[i * n + j] += factor * b[transposeB ? j * k + p : p * n + j];
    }
  }
  expectClose(await evaluateCase(product), [{ values }]);
});

const DEFINED = { ...FUSED_CASES, ...MUON_CASES, ...ROUNDED_LINEARS };

test.each(Object.keys(DEFINED))('%s matches its definition', async (name) => {
  expectClose(await evaluateCase(DEFINED[name]), await byDefinition(DEFINED[name]));
});

test.each(Object.keys(ROUNDED_CHAINS))('%s is within bfloat16 rounding of its definition', async (name) => {
  const [actual, expected] = [await evaluateCase(ROUNDED_CHAINS[name]), await byDefinition(ROUNDED_CHAINS[name])];
  expected.forEach(({ values }, i) => {
    expect(maxDifference(actual[i].values, values), `result ${i}`).toBeLessThan(2 ** -6 * maxMagnitude(values));
  });
});

test('no bit depends on the thread count', async () => {
  for (const [name, call] of Object.entries({ ...ALL_CASES, ...ROUNDED_CHAINS })) {
    await useNative({ threads: 1 });
    const expected = await evaluateCase(call);
    for (const threads of [2, 7]) {
      await useNative({ threads });
      expectSameBits(await evaluateCase(call), expected, `${name}, ${threads} threads`);
    }
  }
});

test('no bit depends on whether a gradient carries its live rows', async () => {
  const withoutMask = sparseUpdate((gradient) => tf.tensor(gradient.dataSync(), gradient.shape));
  expectSameBits(await evaluateCase(sparseUpdate()), await evaluateCase(withoutMask));
});

test('attention within a document does not depend on where the document lies', () => {
  const { values } = draw([300, 48]);
  const after = (skipped: number) => {
    const rows = skipped + 300;
    const qkv = tf.concat([tf.ones([skipped, 48]), tf.tensor(values, [300, 48])]);
    const rotation = new Float32Array(rows * 16).fill(Math.SQRT1_2);
    const firstKey = new Int32Array(rows).fill(skipped, skipped);
    return tf.slice(attention(qkv, { heads: 1, kvHeads: 1, rotation, firstKey }), skipped).dataSync();
  };
  tf.tidy(() => expectSameBits([{ values: after(5) }], [{ values: after(77) }]));
});

test('kernels leave the caller with denormal numbers', () => {
  tf.tidy(() => void tf.mul(tf.ones([100_000]), 2));
  expect(Number.MIN_VALUE * Number(process.pid > 0)).toBeGreaterThan(0);
});
