import { chmodSync, readdirSync } from 'node:fs';
import { buildBinding, useCuda } from '@entropy-moe/backend-cuda';
import { experts, tf, useCpu, valueAndGradients } from '@entropy-moe/tensor';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { evaluateCase, OP_NAMES, opCase } from '../../../tooling/testing/op-cases.js';

const scratch = scratchFiles();
afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

describe('with the binding', () => {
  beforeEach(async ({ skip }) => {
    await useCuda().catch((error) => {
      if (process.env.CI) throw error;
      skip(error.message);
    });
  });

  test('it says whether it found a GPU, and can insist on one', async () => {
    const { device, hardwareGpu } = await useCuda();
    expect(device).toMatch(hardwareGpu ? /CUDA GPU/ : /no GPU found/);
    const strict = await useCuda({ allowCpu: false }).catch((error) => error);
    expect(strict).toMatchObject(hardwareGpu ? { hardwareGpu } : { message: expect.stringContaining('no CUDA GPU') });
  });

  test('no op leaves a handle behind in the binding', async () => {
    const before = tf.backend().getNumOfTFTensors();
    for (const op of OP_NAMES) {
      await evaluateCase(opCase(op, 1, 1));
      expect(tf.backend().getNumOfTFTensors(), op).toBe(before);
    }
  });

  test('only the chosen experts run, forward and backward', () => {
    const products = vi.spyOn(tf.backend(), 'executeSingleOutput');
    const multiplicationsWith = (count: number) =>
      tf.tidy(() => {
        products.mockClear();
        const stacks = { gate: tf.ones([count, 5, 3]), up: tf.ones([count, 5, 3]), down: tf.ones([count, 3, 5]) };
        const chosen = tf.tensor([0, 1, 1, 0, 0, 1, 1, 0], [4, 2], 'int32');
        const x = tf.ones([4, 3]);
        valueAndGradients(() => tf.sum(experts(x, tf.ones([4, 2]), chosen, stacks)), [x, ...Object.values(stacks)]);
        return products.mock.calls
          .filter(([name]) => name === 'BatchMatMulV2')
          .reduce((sum, [, , [a, b]]) => sum + a.size * b.size, 0);
      });
    expect(multiplicationsWith(2)).toBeGreaterThan(0);
    expect(multiplicationsWith(16)).toBe(multiplicationsWith(2));
  });

  test('tensors that share data on another backend keep their own shapes', async () => {
    await useCpu();
    const row = tf.tensor([[1, 2, 3]]);
    const column = tf.reshape(row, [3, 1]);
    await useCuda();
    expect(tf.matMul(row, column).arraySync()).toEqual([[14]]);
    expect(tf.matMul(column, row).shape).toEqual([3, 3]);
  });
});

describe.runIf(process.platform === 'linux')('without the binding', () => {
  /** A stand-in for Python that reports a wheel with these files. */
  function pythonWith(names: string[]) {
    const wheel = scratch.folder(Object.fromEntries(names.map((name) => [name, ''])));
    const python = scratch.file('python', `#!/bin/sh\necho ${names.length > 0 ? `${wheel}/__init__.py` : ''}\n`);
    chmodSync(python, 0o755);
    return { python };
  }

  beforeEach(() => void vi.stubEnv('ENTROPY_MOE_CACHE', scratch.folder({})));

  test('starting names the command that builds it', async () => {
    await expect(useCuda()).rejects.toThrow(/not built.*entropy-moe build-cuda/);
  });

  test('a build names what it lacks, and leaves nothing behind', async () => {
    await expect(buildBinding({ python: 'no-such-python' })).rejects.toThrow(/no-such-python.*--python/);
    await expect(buildBinding(pythonWith([]))).rejects.toThrow(/no TensorFlow.*pip install/);
    await expect(buildBinding(pythonWith(['include/a']))).rejects.toThrow('lacks libtensorflow_cc.so.2');
    vi.stubEnv('CXX', 'no-such-compiler');
    const complete = pythonWith(['include/a', 'libtensorflow_cc.so.2', 'libtensorflow_framework.so.2']);
    await expect(buildBinding(complete)).rejects.toThrow(/no-such-compiler.*C\+\+17 compiler/s);
    expect(readdirSync(process.env.ENTROPY_MOE_CACHE)).toEqual([]);
  });
});
