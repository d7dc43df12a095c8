import { useCuda } from '@entropy-moe/backend-cuda';
import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { useBackend } from '@entropy-moe/backends';
import { InputError } from '@entropy-moe/core';
import { registerKernels, tf, useCpu } from '@entropy-moe/tensor';
import { afterEach, expect, test, vi } from 'vitest';
import { selfTest } from '../src/self-test.js';

// Stand-ins for machines other than this one.
vi.mock('@entropy-moe/backend-cuda', () => ({ useCuda: vi.fn() }));
vi.mock('@entropy-moe/backend-native', () => ({ useNative: vi.fn() }));
vi.mock('@entropy-moe/backend-wasm/node', () => ({ useWasm: vi.fn() }));
vi.mock('@entropy-moe/backend-webgpu/node', () => ({ useWebGpu: vi.fn() }));

type State = 'gpu' | 'cpu' | 'missing';

function machineWith(cuda: State, webgpu: State, native: State, wasm: State = 'cpu') {
  const start = async (name: string, state: State, allowCpu = true) => {
    if (state === 'missing' || (state === 'cpu' && !allowCpu)) throw new InputError(`${name} is missing. Get it.`);
    return { name, device: state, hardwareGpu: state === 'gpu' };
  };
  vi.mocked(useCuda).mockImplementation((options) => start('cuda', cuda, options?.allowCpu));
  vi.mocked(useWebGpu).mockImplementation((options) => start('webgpu', webgpu, options?.allowSoftware));
  vi.mocked(useNative).mockImplementation(() => start('native', native));
  vi.mocked(useWasm).mockImplementation(() => start('wasm', wasm));
  return vi.spyOn(console, 'warn').mockImplementation(() => {});
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ['gpu', 'gpu', 'cuda'],
  ['cpu', 'gpu', 'webgpu'],
  ['missing', 'gpu', 'webgpu'],
  ['cpu', 'cpu', 'native'],
  ['missing', 'missing', 'native'],
] as const)('with cuda on %s and webgpu on %s, auto takes %s', async (cuda, webgpu, expected) => {
  const warn = machineWith(cuda, webgpu, 'cpu');
  expect((await useBackend()).name).toBe(expected);
  expect(warn).not.toHaveBeenCalled();
});

test('without native, auto takes wasm and says how to get native', async () => {
  const warn = machineWith('cpu', 'cpu', 'missing');
  expect((await useBackend()).name).toBe('wasm');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^note: .*native is missing\. Get it\.$/)]]);
});

test('auto takes cpu as the last resort, with one warning that gives the cause, and no banner', async () => {
  const warn = machineWith('cpu', 'cpu', 'missing', 'missing');
  expect((await useBackend('auto')).name).toBe('cpu');
  tf.add(1, 2).dispose();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/WARNING.*native is missing\. Get it\..*doctor/s)]]);
});

test('a backend asked for by name runs where it can, and never falls back', async () => {
  machineWith('cpu', 'missing', 'cpu');
  expect(await useBackend('cuda')).toMatchObject({ name: 'cuda', hardwareGpu: false });
  await expect(useBackend('webgpu')).rejects.toThrow('webgpu is missing');
  await expect(useBackend('metal')).rejects.toThrow(/"metal".*native, wasm, webgpu, cuda, cpu/);
});

test('the self-test catches a wrong gradient', async () => {
  await useCpu();
  expect(await selfTest()).toMatchObject({ passed: true });
  const forward = ([gateUp]) => tf.tidy(() => tf.mul(...tf.split(gateUp, 2, 1)));
  registerKernels('cpu', { swiglu: { forward, backward: (dy) => [tf.concat([dy, dy], 1)] } });
  expect(await selfTest()).toMatchObject({ passed: false });
});
