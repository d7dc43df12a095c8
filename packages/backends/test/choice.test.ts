import { readFileSync } from 'node:fs';
import { findGpu as findCuda, useCuda } from '@entropy-moe/backend-cuda';
import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { findGpu as findWebGpu, useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { useBackend } from '@entropy-moe/backends';
import { InputError } from '@entropy-moe/core';
import { registerKernels, tf, useCpu } from '@entropy-moe/tensor';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microConfig } from '../../../tooling/testing/models.js';
import { askProbe } from '../src/child.js';
import { selfTest } from '../src/self-test.js';
import { runTrial } from '../src/trial.js';

// Stand-ins for machines other than this one.
vi.mock('@entropy-moe/backend-cuda', () => ({ useCuda: vi.fn(), findGpu: vi.fn() }));
vi.mock('@entropy-moe/backend-native', () => ({ useNative: vi.fn() }));
vi.mock('@entropy-moe/backend-wasm/node', () => ({ useWasm: vi.fn() }));
vi.mock('@entropy-moe/backend-webgpu/node', () => ({ useWebGpu: vi.fn(), findGpu: vi.fn() }));
vi.mock('../src/child.js');

const scratch = scratchFiles();
const work = { task: 'generate', config: microConfig() };
const SECONDS = { cuda: 1, webgpu: 2, native: 3 };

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
  vi.mocked(findCuda).mockResolvedValue(cuda === 'gpu' ? 'a card' : undefined);
  vi.mocked(findWebGpu).mockResolvedValue(webgpu === 'gpu' ? 'a card' : undefined);
  vi.mocked(askProbe)
    .mockReset()
    .mockImplementation(async ({ name }) => ({ seconds: SECONDS[name], results: [1] }));
  vi.stubEnv('ENTROPY_MOE_CACHE', scratch.folder({}));
  return vi.spyOn(console, 'warn').mockImplementation(() => {});
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ['gpu', 'gpu', 'cuda'],
  ['cpu', 'gpu', 'webgpu'],
  ['missing', 'gpu', 'webgpu'],
  ['cpu', 'cpu', 'native'],
  ['missing', 'missing', 'native'],
] as const)('with cuda on %s and webgpu on %s, auto takes %s', async (cuda, webgpu, expected) => {
  const warn = machineWith(cuda, webgpu, 'cpu');
  expect((await useBackend('auto', { work })).name).toBe(expected);
  expect(warn).not.toHaveBeenCalled();
});

test('auto times nothing without work, and asks for no work without a GPU', async () => {
  machineWith('gpu', 'gpu', 'cpu');
  expect((await useBackend()).name).toBe('native');
  expect(askProbe).not.toHaveBeenCalled();
  machineWith('cpu', 'cpu', 'cpu');
  expect((await useBackend('auto', { work: () => Promise.reject(new Error('asked')) })).name).toBe('native');
  await expect(useBackend('auto', { work: { ...work, task: 'dream' } })).rejects.toThrow(/needs a task: train/);
});

test('auto keeps its timings in the cache folder, and falls back if the winner then does not start', async () => {
  machineWith('gpu', 'missing', 'cpu');
  expect((await useBackend('auto', { work })).name).toBe('cuda');
  expect(JSON.parse(readFileSync(`${process.env.ENTROPY_MOE_CACHE}/auto.json`, 'utf8')).version).toBe(1);
  vi.mocked(useCuda).mockRejectedValue(new InputError('It is busy.'));
  const onProgress = vi.fn();
  expect((await useBackend('auto', { work, onProgress })).name).toBe('native');
  expect(onProgress).toHaveBeenLastCalledWith('cuda is passed over: It is busy.');
  expect(askProbe).toHaveBeenCalledTimes(2);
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
  const posingAsGpu = async () => ({ ...(await useCpu()), hardwareGpu: true });
  expect(await runTrial(posingAsGpu, work)).toEqual({ problem: 'it failed its self-test' });
});
