import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { exportModel, loadModel, openSafetensors, saveModel } from '@entropy-moe/blt-model/node';
import { trainingMemory } from '@entropy-moe/trainer';
import { TrainingStopped, train } from '@entropy-moe/trainer/node';
import { beforeAll, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const data = scratch.file('text.txt', madeUpText(6000));
const newOut = () => join(scratch.folder({}), 'run');
const init = newOut();
const partial = (trainOnly = 'routers,experts:1') => ({
  ...{ data, init, router: 'entropy', steps: 10, sampleBytes: 0 },
  overrides: { rows: 2, rowLength: 48, trainOnly },
});

beforeAll(async () => {
  const { out } = await train({
    data,
    out: newOut(),
    router: 'dense',
    steps: 20,
    overrides: MICRO_RUN,
    sampleBytes: 0,
  });
  await exportModel(out, init, { dtype: 'bfloat16' });
});

test('frozen weights stay as they were, in bfloat16, and have no place in the checkpoint', async () => {
  const { out } = await train({ ...partial(), out: newOut() });
  const [before, after] = [await loadModel(init), await loadModel(out)];
  for (const parameter of before.trainable.filter(({ routed }) => !routed)) {
    const own = after.parameters.find(parameter.name);
    expect([own.cameAsBfloat16, await own.read()], parameter.name).toEqual([true, await parameter.read()]);
  }
  const experts = after.trainable.filter(({ routed }) => routed?.part === 'experts');
  expect(experts.map(({ cameAsBfloat16 }) => cameAsBfloat16)).toEqual([true, true, true, false, false, false]);
  const checkpoint = await openSafetensors(join(out, 'checkpoint.safetensors'));
  const names = [...checkpoint.tensors.keys()].filter((name) => !name.includes('patcher'));
  checkpoint.close();
  expect(names.filter((name) => !/router|layers\.1\.mlp\.experts/.test(name))).toEqual([]);
  // Two routers and three stacks, each with two moments.
  expect(names).toHaveLength(15);
});

test('a stopped run resumes to the same weights, also with recomputation turned on', async () => {
  const [out, stop] = [newOut(), new AbortController()];
  const onProgress = ({ type, step }) => type === 'step' && step === 4 && stop.abort();
  await expect(train({ ...partial(), out, signal: stop.signal, onProgress })).rejects.toThrow(TrainingStopped);
  await train({ data, out, resume: true, sampleBytes: 0, overrides: { recompute: true } });
  const unbroken = await train({ ...partial(), out: newOut() });
  expect(weightsOf(out)).toBe(weightsOf(unbroken.out));
  expect(logOf(out)).toEqual(logOf(unbroken.out));
});

test.each([
  ['expert', /no part "expert". Choose from/],
  ['experts:1-2', /layers, which are 0 to 1/],
  ['', /no part ""/],
])('trainOnly=%j is refused', async (trainOnly, message) => {
  await expect(train({ ...partial(trainOnly), out: newOut() })).rejects.toThrow(message);
});

test("six ranks divide the state of the paper's model, and each needs under 60 GB", () => {
  const [one, six] = [1, 6].map((ranks) => trainingMemory({ preset: 'paper', ranks }));
  expect(one.weights + one.gradients + one.moments + one.hashTable).toBeGreaterThan(100e9);
  expect(six.moments / one.moments).toBeCloseTo(1 / 6, 2);
  expect(Object.values(six).reduce((a, b) => a + b)).toBeLessThan(60e9);
});

test('shards of frozen weights are written once', async () => {
  const [model, folder] = [await loadModel(init), newOut()];
  const [changed, ...rest] = model.parameters.list();
  const options = { frozen: rest.map(({ name }) => name), maxShardBytes: 20_000, overwrite: true };
  const inodes = () =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.safetensors'))
      .map((name) => statSync(join(folder, name)).ino);
  await saveModel(model, folder, options);
  const before = inodes();
  changed.assign(new Float32Array(changed.size).fill(0.1));
  await saveModel(model, folder, { ...options, hasFrozen: true });
  expect(before.length).toBeGreaterThan(1);
  expect(inodes().map((inode, i) => inode === before[i])).toEqual(before.map((_, i) => i < before.length - 1));
  for (const parameter of (await loadModel(folder)).parameters.list()) {
    expect(await parameter.read()).toEqual(await model.parameters.find(parameter.name).read());
  }
});
