import { BltModel, countParameters, presetConfig, prune, scoreText, upcycle } from '@entropy-moe/blt-model';
import { encode, Random } from '@entropy-moe/core';
import { registerRouter } from '@entropy-moe/moe-router';
import { linear, tf, valueAndGradients } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { logitsOf, microConfig, microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

const ids = encode(SAMPLE_TEXT);

const gradientsOf = (model, sequences, options = {}) =>
  valueAndGradients(
    () => model.loss(sequences, options).total,
    model.trainable.map(({ value }) => value),
  );

test("blt-1b has the paper's parameter counts, found without allocating", () => {
  const before = tf.memory().numBytes;
  const counts = (overrides) => countParameters(presetConfig('blt-1b', overrides));
  expect(counts({})).toMatchObject({
    active: 1_461_867_520,
    total: 4_057_093_120,
    hashTable: 3_072_012_288,
    entropyModel: 99_512_064,
    routers: 400,
  });
  expect(counts({ 'moe.router': 'hidden' }).routers).toBe(409_600);
  expect(counts({ 'moe.router': 'hybrid' }).routers).toBe(410_000);
  expect(counts({ 'moe.router': 'dense' }).all).toBe(4_633_391_872);
  expect(counts({ 'moe.expertWidth': 'full' })).toMatchObject({ active: 2_326_942_720, total: 7_517_393_920 });
  expect(tf.memory().numBytes).toBe(before);
});

test.each([
  ['bench-xs', 2_864_240],
  ['bench-s', 18_663_136],
  ['bench-m', 88_684_928],
])('%s has as many trained parameters as the PyTorch peer', (size, expected) => {
  const { all, entropyModel } = countParameters(presetConfig(size));
  expect(all - entropyModel).toBe(expected);
});

test('a wrong config is refused by key', () => {
  expect(() => presetConfig('tiny', { 'global.layer': 2 })).toThrow('Did you mean "global.layers"?');
  expect(() => presetConfig('tiny', { 'global.heads': 7 })).toThrow(/global\.width: must be a multiple/);
  expect(() => presetConfig('tiny', { 'moe.topK': 11 })).toThrow(/moe\.topK/);
  expect(() => new BltModel(microConfig({ 'moe.router': 'nope' }))).toThrow('Unknown router "nope"');
});

test.each(['entropy', 'hidden', 'hybrid'])('%s router gradients match finite differences', async (router) => {
  const model = await microModel({ 'moe.router': router });
  const sequences = [await trainingSequence(model, 'Four score and seven')];
  const options = { balanceCoefficient: 0.5 };
  const { gradients } = gradientsOf(model, sequences, options);
  const routers = model.trainable.filter(({ role }) => role === 'router');
  expect(routers.length).toBeGreaterThan(1);
  for (const parameter of routers) {
    const start = await parameter.read();
    const gradient = await gradients[model.trainable.indexOf(parameter)].data();
    const norm = Math.hypot(...gradient);
    const lossAt = (step) => {
      parameter.assign(start.map((value, i) => value + (step * gradient[i]) / norm));
      return tf.tidy(() => model.loss(sequences, options).total.dataSync()[0]);
    };
    expect((lossAt(2e-3) - lossAt(-2e-3)) / 4e-3 / norm, parameter.name).toBeCloseTo(1, 1);
    parameter.assign(start);
  }
});

test('idle experts and fully padded rows give finite gradients and change nothing', async () => {
  const model = await microModel({ 'moe.router': 'constant' });
  const row = await trainingSequence(model, 'Four score');
  const padding = { ids: new Int32Array(5), entropies: new Float32Array(5), targets: new Int32Array(5) };
  const alone = gradientsOf(model, [row]);
  const padded = gradientsOf(model, [padding, row, padding]);
  const empty = gradientsOf(model, [padding]);
  expect(await padded.value.data()).toEqual(await alone.value.data());
  expect((await empty.value.data())[0]).toBe(0);
  for (const [i, gradient] of alone.gradients.entries()) {
    expect(maxDifference(await padded.gradients[i].data(), await gradient.data())).toBe(0);
    expect(maxMagnitude(await empty.gradients[i].data())).toBe(0);
  }
});

test.each(['entropy', 'hidden', 'hybrid', 'length', 'shuffled', 'constant', 'hash'])(
  'upcycling to the %s router keeps the function',
  async (router) => {
    const dense = await microModel({ 'moe.router': 'dense' });
    const expected = await logitsOf(dense, ids);
    for (const options of [{ expertWidth: 'half' }, { expertWidth: 'full' }, { experts: 6, topK: 3 }]) {
      const sparse = await upcycle(dense, { router, ...options });
      expect(maxDifference(await logitsOf(sparse, ids), expected)).toBeLessThan(1e-4);
      await expect(upcycle(sparse)).rejects.toThrow('Only a dense model');
    }
  },
);

test.each(['entropy', 'length', 'shuffled', 'constant'])(
  'pruning a %s model keeps outputs and routes',
  async (router) => {
    const model = await microModel({ 'moe.router': router });
    const pruned = await prune(model);
    expect(countParameters(pruned.config).total).toBeLessThan(countParameters(model.config).total);
    expect(await scoreText(pruned, SAMPLE_TEXT)).toEqual(await scoreText(model, SAMPLE_TEXT));
    expect((await prune(pruned)).config.moe.kept).toEqual(pruned.config.moe.kept);

    const random = new Random(5);
    const extremes = { ids, entropies: Float32Array.from(ids, () => random.uniform() * Math.log(260)) };
    const [a, b] = [model, pruned].map((m) => m.forward(m.pack([extremes])).logits.dataSync());
    expect(maxDifference(a, b)).toBe(0);
  },
);

test('pruning refuses routers that read hidden states', async () => {
  await expect(prune(await microModel({ 'moe.router': 'hybrid' }))).rejects.toThrow('may choose any expert');
});

test("a user's router made of stock ops is trained with the model", async () => {
  registerRouter('tanh', ({ parameters, experts, width }) => {
    const weight = parameters.declare('gate', [experts, width], 'router');
    return { readsHidden: true, logits: (_, hidden) => tf.tanh(linear(hidden, weight.value)) };
  });
  const model = await microModel({ 'moe.router': 'tanh' });
  const { gradients } = gradientsOf(model, [await trainingSequence(model, SAMPLE_TEXT)]);
  const index = model.trainable.findIndex(({ name }) => name.endsWith('layers.0.mlp.router.gate.weight'));
  const size = maxMagnitude(await gradients[index].data());
  expect(size > 0 && size < 10).toBe(true);
});
