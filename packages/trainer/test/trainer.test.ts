import type { BltModel } from '@entropy-moe/blt-model';
import { PAD } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { DivergenceError, scheduleAt, Trainer, trainingConfig, trainOnText } from '@entropy-moe/trainer';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';
import { MICRO_RUN, madeUpText } from '../../../tooling/testing/training.js';
import { rewarmingFor } from '../src/optimize/schedule.js';

beforeAll(() => useTestBackend());

const plain = (overrides = {}) =>
  trainingConfig('paper', { rate: 0.01, steps: 10, weightDecayFactors: { norm: 0 }, ...overrides });
const valuesOf = async (model: BltModel) =>
  (await Promise.all(model.trainable.map((parameter) => parameter.read()))).flatMap((values) => [...values]);
const distance = (a: number[], b: number[]) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe('schedules', () => {
  const config = { steps: 110, warmupSteps: 10, decayFraction: 0.2, rateFloor: 0.1 };
  test.each([
    ['constant', [0.1, 1, 1, 1, 1]],
    ['linear', [0.1, 1, 0.775, 0.208, 0.1]],
    ['cosine', [0.1, 1, 0.1 + 0.45 * (1 + Math.SQRT1_2), 0.1 + 0.45 * (1 + Math.cos(0.88 * Math.PI)), 0.1]],
    ['hold', [0.1, 1, 1, 0.55, 0.1]],
  ] as const)('%s', (schedule, expected) => {
    const steps = [1, 10, 36, schedule === 'hold' ? 100 : 99, 111];
    expect(steps.map((step) => scheduleAt(step, { ...config, schedule }))).toEqual(
      expected.map((x) => expect.closeTo(x, 9)),
    );
  });

  test('an extension climbs back to the longer schedule without a jump', () => {
    const short = { ...config, schedule: 'hold' as const };
    const long = { ...short, steps: 400 };
    const rewarming = rewarmingFor(110, short, null, 400);
    expect(scheduleAt(110, long, rewarming)).toBeCloseTo(scheduleAt(110, short), 12);
    expect(scheduleAt(115, long, rewarming)).toBeCloseTo((scheduleAt(110, short) + 1) / 2, 12);
    for (const step of [120, 300, 400]) expect(scheduleAt(step, long, rewarming)).toBe(scheduleAt(step, long));
    expect(rewarmingFor(50, short, null, 400)).toBeNull();
  });
});

describe('Trainer', () => {
  test.each(['dense', 'entropy', 'hybrid'])('uneven micro-batches equal one big batch: %s', async (router) => {
    const results = [];
    for (const split of [false, true]) {
      const model = await microModel({ 'moe.router': router });
      const [long, short] = [await trainingSequence(model, SAMPLE_TEXT), await trainingSequence(model, 'Brief.')];
      const padding = { ...short, targets: short.targets.map(() => PAD) };
      // The balance penalty is taken per micro-batch, so it is the one part that differs.
      const trainer = new Trainer(model, plain({ balanceCoefficient: 0, epsilon: 1e-4 }));
      const metrics = [];
      for (let i = 0; i < 3; i++)
        metrics.push(await trainer.step(split ? [[long], [padding], [short]] : [[long, short]]));
      results.push({ last: metrics[2], values: await valuesOf(model) });
      expect(metrics[2].loss).toBeLessThan(metrics[0].loss);
      expect(metrics[2].validBytes).toBe(long.ids.length + 6);
    }
    const [whole, parts] = results;
    expect(parts.last.loss).toBeCloseTo(whole.last.loss, 5);
    expect(parts.last.gradientNorm).toBeCloseTo(whole.last.gradientNorm, 5);
    expect(parts.last.expertLoad).toEqual(whole.last.expertLoad);
    expect(distance(parts.values, whole.values)).toBeLessThan(1e-5);
  });

  test('expert load is the byte-weighted share of the choices', async () => {
    const model = await microModel();
    const sequence = await trainingSequence(model, SAMPLE_TEXT);
    const batch = model.pack([sequence]);
    const routes = await model.readRoutes(model.forward(batch).routes);
    const bytesOf = (layer: number[][], expert: number) =>
      layer.reduce((sum, chosen, patch) => sum + (chosen.includes(expert) ? batch.patches.lengths[patch] : 0), 0);
    const { expertLoad } = await new Trainer(model, plain()).step([[sequence]]);
    expect(expertLoad).toEqual(
      routes.map((layer) =>
        Array.from({ length: 8 }, (_, expert) => bytesOf(layer, expert) / (2 * sequence.ids.length)),
      ),
    );
  });

  test('rates and weight decay follow the role', async () => {
    const model = await microModel({ 'moe.router': 'dense' });
    const [head, norm, embedding] = ['head', 'norm', 'embedding'].map((name) =>
      model.trainable.find(({ role }) => role === name),
    );
    const before = await Promise.all([head, norm, embedding].map((parameter) => parameter.read()));
    const config = plain({ weightDecay: 5, epsilon: 1e-20, rateFactors: { head: 2, embedding: 0 } });
    await new Trainer(model, config).step([[await trainingSequence(model, SAMPLE_TEXT)]]);
    // Adam's first update has the size of the rate.
    expect(Math.abs((await head.read())[0] - before[0][0] * (1 - 0.02 * 5))).toBeCloseTo(0.02, 5);
    expect(Math.abs((await norm.read())[0] - 1)).toBeCloseTo(0.01, 5);
    expect(await embedding.read()).toEqual(before[2]);
  });

  test.each(['adamw', 'muon'])('a loss that is not finite changes and leaks nothing: %s', async (optimizer) => {
    const model = await microModel();
    const sequence = await trainingSequence(model, SAMPLE_TEXT);
    const trainer = new Trainer(model, plain({ optimizer }));
    const head = model.trainable.find(({ role }) => role === 'head');
    head.assign((await head.read()).fill(Number.NaN, 0, 1));
    const [before, tensors] = [await valuesOf(model), tf.memory().numTensors];
    await expect(trainer.step([[sequence]])).rejects.toThrow(DivergenceError);
    expect([await valuesOf(model), tf.memory().numTensors, trainer.stepsDone]).toEqual([before, tensors, 0]);
  });
});

describe('Muon', () => {
  test('learns, and moves the hidden matrices only', async () => {
    const model = await microModel();
    const before = await Promise.all(model.trainable.map((parameter) => parameter.read()));
    const trainer = new Trainer(model, plain({ optimizer: 'muon', rate: 0, muonRate: 0.02 }));
    const batch = [[await trainingSequence(model, SAMPLE_TEXT)]];
    const first = await trainer.step(batch);
    expect((await trainer.step(batch)).loss).toBeLessThan(first.loss);
    for (const [i, parameter] of model.trainable.entries()) {
      const hidden = /_proj/.test(parameter.name);
      expect(distance([...(await parameter.read())], [...before[i]]) > 0, parameter.name).toBe(hidden);
    }
  });
});

describe('trainOnText', () => {
  const text = madeUpText(20_000);

  test('one seed gives one result', async () => {
    const run = async (seed: number) =>
      valuesOf((await trainOnText(text, { steps: 6, seed, overrides: MICRO_RUN })).model);
    const first = await run(1);
    expect(await run(1)).toEqual(first);
    expect(await run(2)).not.toEqual(first);
  });

  test('a stop returns the model so far', async () => {
    const controller = new AbortController();
    const result = await trainOnText([text, '', 'Another document.'], {
      overrides: MICRO_RUN,
      signal: controller.signal,
      onProgress(progress) {
        if (progress.type === 'step' && progress.phase === 'main' && progress.step === 3) controller.abort();
      },
    });
    expect(result).toMatchObject({ steps: 3, bitsPerByte: null });
  });
});
