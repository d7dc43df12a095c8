import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { InputError, Random } from '@entropy-moe/core';
import * as ops from '@entropy-moe/tensor';
import { tf, useCpu } from '@entropy-moe/tensor';
import { afterEach, expect, test, vi } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { evaluateCase, OP_NAMES, opCase } from '../../../tooling/testing/op-cases.js';
import { activeBackend } from '../src/device/shader.js';
import { onWebGpu } from './gpu.js';

onWebGpu();
afterEach(() => vi.restoreAllMocks());

const random = new Random('webgpu');
const floats = (...shape: number[]) => ({ values: random.truncatedNormals(tf.util.sizeFromShape(shape), 0.3), shape });

async function expectSameAsCpu(call) {
  await useCpu();
  const expected = await evaluateCase(call);
  await useWebGpu();
  (await evaluateCase(call)).forEach(({ values }, i) => {
    const limit = 2e-5 * Math.max(1, maxMagnitude(expected[i].values));
    expect(maxDifference(values, expected[i].values), `result ${i}`).toBeLessThan(limit);
  });
}

async function withLimits(limits, run: () => unknown) {
  const backend = activeBackend();
  const original = { ...backend.limits };
  Object.assign(backend.limits, limits);
  try {
    await run();
  } finally {
    Object.assign(backend.limits, original);
  }
}

/** Many slots per expert and many uses per table row, so sums span several tiles. */
function sparseCase(rows: number) {
  const ids = Int32Array.from({ length: 2 * rows }, () => random.integer(9));
  return {
    inputs: [floats(9, 40), floats(4, 40), floats(4, 36, 40), floats(4, 36, 40), floats(4, 40, 36)],
    run([table, router, gate, up, down]) {
      const x = ops.embeddingSum(table, ids, 2);
      const logits = ops.linear(x, router);
      const chosen = ops.topK(logits, 2);
      return ops.experts(x, ops.mixtureWeights(logits, chosen), chosen, { gate, up, down }, x);
    },
  };
}

test('experts with several tiles each match, and give the same bits every time', async () => {
  const call = sparseCase(150);
  await expectSameAsCpu(call);
  expect(await evaluateCase(call)).toEqual(await evaluateCase(call));
});

test('experts match for a single row, as in generation', () => expectSameAsCpu(sparseCase(1)));

test('weight gradients that are summed in parts match', () =>
  expectSameAsCpu({
    inputs: [floats(2101, 35), floats(35), floats(9, 35)],
    run: ([x, norm, weight]) => ops.linear(ops.rmsNorm(x, norm, 1e-5), weight),
  }));

test.each([32, 128])('attention with heads of %i matches, in memory linear in length', async (size) => {
  const rows = size === 32 ? 150 : 20;
  const attrs = {
    heads: 2,
    kvHeads: 1,
    rotation: floats(rows, size).values,
    firstKey: new Int32Array(rows),
  };
  // No buffer may be larger than qkv itself. At heads of 32, the scores would be.
  await withLimits({ bufferBytes: 4 * rows * 4 * size }, () =>
    expectSameAsCpu({ inputs: [floats(rows, 4 * size)], run: ([qkv]) => ops.attention(qkv, attrs) }),
  );
});

test('work is spread over three axes when one is too short', async () => {
  const dispatch = vi.spyOn(GPUComputePassEncoder.prototype, 'dispatchWorkgroups');
  await withLimits({ groupsPerAxis: 6 }, async () => {
    for (const op of OP_NAMES) await expectSameAsCpu(opCase(op, 1));
    await expectSameAsCpu({ inputs: [floats(101, 128)], run: ([x]) => ops.swiglu(x) });
    expect(dispatch.mock.calls.some(([, , z]) => z > 1)).toBe(true);
    expect(() => tf.tidy(() => ops.swiglu(tf.zeros([6 ** 3 + 1, 128])))).toThrow(/swiglu needs 217 workgroups/);
  });
});

test('a tensor with more workgroups than the real limit of one axis is filled to its end', async () => {
  const rows = activeBackend().limits.groupsPerAxis + 3;
  const ids = Int32Array.from({ length: rows }, (_, row) => row % 7);
  const table = floats(7, 64);
  const y = tf.tidy(() => ops.embeddingSum(tf.tensor(table.values, table.shape), ids));
  const values = await y.data();
  y.dispose();
  expect(values.findIndex((value, i) => value !== table.values[i % (7 * 64)])).toBe(-1);
});

test('an oversized tensor is refused with its shape and the limit, and the device stays usable', async () => {
  const before = tf.memory().numTensors;
  const huge = () => tf.tidy(() => ops.linear(tf.zeros([50_000, 1]), tf.zeros([50_000, 1])));
  expect(huge).toThrow(InputError);
  expect(huge).toThrow(/shape \[50000, 50000\] needs 9,537 MiB, but this WebGPU device allows [\d,]+ MiB/);
  expect(tf.memory().numTensors).toBe(before);
  await expectSameAsCpu(opCase('swiglu', 0));
});

test('a lost device gives a clear error, and useWebGpu opens a new one', async () => {
  const y = ops.swiglu(tf.ones([2, 2]));
  activeBackend().device.destroy();
  await expect(y.data()).rejects.toThrow(InputError);
  expect(() => ops.swiglu(y)).toThrow(/WebGPU device was lost/);
  await useWebGpu();
  await expectSameAsCpu(opCase('swiglu', 0));
});

test('a command that the device refused fails the next read', async () => {
  activeBackend().device.createBuffer({ size: 4, usage: 0 });
  await expect(ops.swiglu(tf.ones([2, 2])).data()).rejects.toThrow(/WebGPU refused a command/);
});

test('device memory stays flat while sizes change every step', async () => {
  tf.removeBackend('webgpu'); // for an empty pool
  await useWebGpu();
  const weight = tf.ones([64, 4]);
  const allocated = [];
  const created = vi.spyOn(GPUDevice.prototype, 'createBuffer');
  for (let step = 0; step < 300; step++) {
    if (step === 150) created.mockClear();
    const ids = new Int32Array(500 + random.integer(500));
    const y = tf.tidy(() => ops.swiglu(ops.embeddingSum(weight, ids)));
    await y.data();
    y.dispose();
    allocated.push(activeBackend().memory().numBytesAllocatedInGPU);
  }
  // In use at most: 48 cached index arrays of 4 KiB, and 33 KiB of tensors. The pool promises 1.5 times that.
  // Keyed by exact size, it would make new buffers in most steps and reach megabytes.
  expect(Math.max(...allocated)).toBeLessThan(1.5 * (48 * 4 + 33) * 1024);
  expect(created.mock.calls.length).toBeLessThan(15);
});

test('a read that overlaps an update in place does not leave a stale copy', async () => {
  const [value, mean, variance] = [1, 0, 0].map((x) => tf.tidy(() => tf.variable(tf.fill([3], x))));
  const slot = { value, mean, variance, gradient: tf.ones([3]), learningRate: 0.5, weightDecay: 0, sparse: false };
  const earlier = value.data();
  ops.adamW([slot], { step: 1, beta1: 0.9, beta2: 0.9, epsilon: 0, clipNorm: 0 });
  expect((await earlier)[0]).toBe(1);
  expect((await value.data())[0]).toBeCloseTo(0.5, 5);
});

test('a read ends on a device that answers only when more is submitted, as in Firefox', async () => {
  const { mapAsync } = GPUBuffer.prototype;
  const submit = vi.spyOn(GPUQueue.prototype, 'submit');
  vi.spyOn(GPUBuffer.prototype, 'mapAsync').mockImplementation(async function (...args) {
    submit.mockClear();
    await vi.waitFor(() => expect(submit).toHaveBeenCalledWith([]), 10_000);
    return mapAsync.apply(this, args);
  });
  expect((await ops.swiglu(tf.zeros([1, 2])).data())[0]).toBe(0);
});
