import { countParameters, presetConfig } from '@entropy-moe/blt-model';
import { weightsOnDisk } from '@entropy-moe/blt-model/node';
import { tf, useCpu } from '@entropy-moe/tensor';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { microConfig } from '../../../tooling/testing/models.js';
import { chooseGpu } from '../src/choose.js';
import { footprintOf, standInFor } from '../src/stand-in.js';
import { runTrial } from '../src/trial.js';

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const work = { task: 'train', config: presetConfig('tiny') };
const taking = (seconds: number, results = [1, 2]) => ({ seconds, results });

function device(name: string, outcome, identity = 'first') {
  return { name, identity, trial: vi.fn(async (given) => (typeof outcome === 'function' ? outcome(given) : outcome)) };
}

function machineWith(gpus, cpu = device('native', taking(1)), text?: string) {
  const store = { text, read: async () => store.text, write: async (next: string) => (store.text = next) };
  return { cpu, gpus, store };
}

describe('the policy', () => {
  test.each([
    [taking(0.5), taking(0.1), 'webgpu', /cuda was timed at 2\.00 times/],
    [taking(0.1), taking(0.5), 'cuda', /10\.00 times the speed of native/],
    [taking(3), taking(0.9), undefined, /webgpu was timed at 1\.11 times/],
    [{ problem: 'it failed its self-test' }, taking(0.5), 'webgpu', /cuda is passed over: it failed/],
    [taking(0.1, [1, 2.01]), taking(2), undefined, /cuda is passed over: its results differ/],
    [taking(0.1, [1]), taking(2), undefined, /cuda is passed over: its results differ/],
  ])('against 1 s on the CPU, cuda with %j and webgpu with %j give %s', async (cuda, webgpu, expected, reason) => {
    const said = [];
    const machine = machineWith([device('cuda', cuda), device('webgpu', webgpu)]);
    expect(await chooseGpu(work, machine, (message) => said.push(message))).toBe(expected);
    expect(said.join('\n')).toMatch(reason);
  });

  test('a slow GPU is taken if the CPU backend cannot hold the model', async () => {
    const machine = machineWith([device('webgpu', taking(9))], device('wasm', { problem: 'too large' }));
    expect(await chooseGpu(work, machine)).toBe('webgpu');
  });

  test('experts on disk rule out every GPU, untimed', async () => {
    const machine = machineWith([device('webgpu', taking(0.01))]);
    const config = presetConfig('blt-1b', { 'moe.experts': 1024 });
    expect(await chooseGpu({ task: 'generate', config, onDisk: weightsOnDisk(config) }, machine)).toBeUndefined();
    expect(machine.gpus[0].trial).not.toHaveBeenCalled();
    expect(weightsOnDisk(work.config)).toEqual([]);
  });

  test('each kind of work, size of model and device is timed once, until that is a month old', async () => {
    const speed = ({ task, config }) => taking(task === 'train' && config.global.width > 128 ? 0.1 : 5);
    const machine = machineWith([device('webgpu', speed)]);
    const small = { task: 'train', config: presetConfig('small') };
    for (const _ of [1, 2]) {
      expect(await chooseGpu(work, machine)).toBeUndefined();
      expect(await chooseGpu(small, machine)).toBe('webgpu');
      expect(await chooseGpu({ ...small, task: 'generate' }, machine)).toBeUndefined();
    }
    expect(machine.gpus[0].trial).toHaveBeenCalledTimes(3);

    machine.gpus = [device('webgpu', taking(0.1), 'second')];
    expect(await chooseGpu(work, machine)).toBe('webgpu');
    expect(machine.cpu.trial).toHaveBeenCalledTimes(3);
    vi.useFakeTimers({ now: Date.now() + 31 * 86_400_000 });
    await chooseGpu(work, machine);
    expect(machine.cpu.trial).toHaveBeenCalledTimes(4);
  });

  test.each(['{"version":1,"entr', '{"version":1,"entries":[7]}', '{"version":99}'])(
    'a store that holds %s and cannot be written only costs a trial',
    async (text) => {
      const machine = machineWith([device('webgpu', taking(0.1))], undefined, text);
      machine.store.write = () => Promise.reject(new Error('read-only'));
      expect(await chooseGpu(work, machine)).toBe('webgpu');
    },
  );
});

describe('a trial', () => {
  const micro = { task: 'train', config: microConfig(), batchBytes: 16 };
  const posingAsGpu = async () => ({ ...(await useCpu()), hardwareGpu: true });

  test('times a small model whole and a large one cut down, but tries the memory of the real one', () => {
    expect(standInFor(work.config).global).toEqual(work.config.global);
    const config = presetConfig('blt-1b');
    expect(countParameters(standInFor(config)).total).toBeLessThan(24e6);
    const table = [6 * 500_002, 1024];
    expect(footprintOf({ task: 'score', config })).toContainEqual(table);
    expect(footprintOf({ task: 'score', config, onDisk: ['hash'] })).not.toContainEqual(table);
  });

  test('reports a device that does not start or lacks memory, and leaks nothing', async () => {
    expect(await runTrial(() => Promise.reject(new Error('no driver')), micro)).toEqual({ problem: 'no driver' });
    await useCpu();
    const before = tf.memory().numTensors;
    expect(await runTrial(posingAsGpu, micro)).toMatchObject({ seconds: expect.any(Number) });
    const config = microConfig({ 'hash.vocabulary': 2 ** 29 });
    expect(await runTrial(posingAsGpu, { ...micro, config })).toEqual({ problem: expect.stringMatching(/array/i) });
    expect(tf.memory().numTensors).toBe(before);
  });
});
