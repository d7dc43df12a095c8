import {
  complete,
  generate,
  generateStream,
  loadModelFromFiles,
  scoreText,
  serializeModel,
} from '@entropy-moe/blt-model';
import { BYTE_OFFSET } from '@entropy-moe/core';
import { tf, useCpu, valueAndGradients, withRecomputation } from '@entropy-moe/tensor';
import { Trainer, trainingConfig, trainOnPairs } from '@entropy-moe/trainer';
import { expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';
import { eachBackend, eachOtherBackend } from './each-backend.js';

const ROWS = ['Now we are engaged in a great civil war,', 'testing whether 国 can', 'long endure.'];

/** Trains from scratch on the active backend: entropies, patches and routes are all its own. */
async function train(router: string, steps: number, settings = {}, staysOnDisk = /^$/) {
  const model = await microModel({ 'moe.router': router });
  for (const parameter of model.trainable.filter(({ name }) => staysOnDisk.test(name))) {
    const [values, width] = [await parameter.read(), parameter.size / parameter.shape[0]];
    parameter.dispose();
    parameter.readRows = (rows) =>
      Float32Array.from([...rows].flatMap((row) => [...values.subarray(row * width, (row + 1) * width)]));
  }
  const sequences = [];
  for (const row of ROWS) sequences.push(await trainingSequence(model, row));
  const trainer = new Trainer(model, trainingConfig('tiny', { steps, warmupSteps: 2, rate: 0.01, ...settings }));
  const losses = [];
  const tensorCounts = new Set();
  for (let step = 0; step < steps; step++) {
    losses.push((await trainer.step([[sequences[0], sequences[1 + (step % 2)]]])).loss);
    tensorCounts.add(tf.memory().numTensors);
  }
  trainer.dispose();
  return { model, losses, tensorCounts };
}

const referenceLosses = new Map();

eachBackend((name, use) => {
  test.each([
    [10, 'dense', 'adamw'],
    [10, 'entropy', 'adamw'],
    [10, 'hidden', 'adamw'],
    [10, 'hybrid', 'adamw'],
    [3, 'entropy', 'muon'],
  ])('%i steps with the %s router and %s give the losses of cpu', async (steps, router, optimizer) => {
    const key = `${router} ${optimizer}`;
    const { model, losses, tensorCounts } = await train(router, steps, { optimizer });
    model.dispose();
    // Even steps have the same batch.
    expect(losses[2]).toBeLessThan(losses[0] - 0.05);
    expect(tensorCounts.size).toBe(1);
    if (name === 'cpu') return void referenceLosses.set(key, losses);

    if (!referenceLosses.has(key)) {
      await useCpu();
      referenceLosses.set(key, (await train(router, steps, { optimizer })).losses);
    }
    expect(maxDifference(losses, referenceLosses.get(key))).toBeLessThan(1e-3);
  });

  test.each(['dense', 'entropy', 'hybrid'])(
    'recomputation keeps less and gives the same gradients: %s',
    async (router) => {
      const model = await microModel({ 'moe.router': router });
      const sequence = await trainingSequence(model, ROWS[0]);
      const sources = model.trainable.map(({ value }) => value);
      const before = tf.memory().numTensors;
      const differentiate = async (recompute: boolean) => {
        let kept = 0;
        const { value, gradients } = valueAndGradients(() => {
          const { total } = withRecomputation(recompute, () => model.loss([sequence]));
          kept = tf.memory().numTensors - before;
          return total;
        }, sources);
        const values = await Promise.all(gradients.map((gradient) => gradient.data()));
        tf.dispose([value, gradients]);
        return { kept, values };
      };
      const [plain, recomputed] = [await differentiate(false), await differentiate(true)];
      expect(recomputed.kept).toBeLessThan(0.6 * plain.kept);
      for (const [i, values] of plain.values.entries())
        expect(maxDifference(recomputed.values[i], values)).toBeLessThan(1e-6);
      expect(tf.memory().numTensors).toBe(before);
    },
  );

  test.each([
    [
      'routers,experts:1',
      /router|layers\.1\.mlp\.experts/,
      name === 'webgpu' ? /hash/ : /hash|layers\.0\.mlp\.experts/,
    ],
    ['all-but-hash', /^(?!.*hash)/, undefined],
  ])('trainOnly %s moves those weights as a full step does, and no others', async (trainOnly, trained, onDisk) => {
    const start = await microModel({ 'moe.router': 'hybrid' });
    const [whole, part] = [
      await train('hybrid', 1, { clipNorm: 0 }),
      await train('hybrid', 1, { clipNorm: 0, trainOnly, recompute: true }, onDisk),
    ];
    for (const [i, parameter] of part.model.trainable.entries()) {
      const [values, before] = [await parameter.read(), await start.trainable[i].read()];
      if (!trained.test(parameter.name)) expect(values, parameter.name).toEqual(before);
      else {
        expect(values, parameter.name).not.toEqual(before);
        expect(maxDifference(values, await whole.model.trainable[i].read()), parameter.name).toBeLessThan(1e-5);
      }
    }
  });

  test.each(['entropy', 'hybrid'])(
    'cached generation with the %s router matches a full pass on cpu',
    async (router) => {
      const model = await microModel({ 'moe.router': router });
      const prompt = 'Four score';
      const steps = [];
      const before = tf.memory().numTensors;
      for await (const step of generateStream(model, prompt, { maxBytes: 24, seed: 3, stopAtEos: false }))
        steps.push(step);
      expect(tf.memory().numTensors).toBe(before);
      expect(steps).toHaveLength(24);

      await useCpu();
      const bytes = Uint8Array.from([...new TextEncoder().encode(prompt), ...steps.map(({ byte }) => byte)]);
      const { logProbs } = await scoreText(await microModel({ 'moe.router': router }), bytes);
      const cached = steps.map((step) => step.logProbs[step.byte + BYTE_OFFSET]);
      expect(maxDifference(cached, logProbs.slice(prompt.length))).toBeLessThan(1e-4);
    },
  );

  test.each(['aligned', 'labels'])(
    'trainOnPairs under %s gives a model that answers as it was scored',
    async (template) => {
      const stack = { width: 8, layers: 1, heads: 2, ffnWidth: 8 };
      const shape = { entropyModel: stack, encoder: stack, decoder: stack, global: stack, 'hash.vocabulary': 61 };
      const overrides = { ...shape, rows: 1, rowLength: 32, optimizer: 'adamw', 'entropyTraining.steps': 0 };
      const pairs = ['a', 'b', 'ab', 'ba'].map((prompt) => ({ prompt, completion: prompt.toUpperCase() }));
      const trained = await trainOnPairs(pairs, { template, steps: 2, val: pairs.slice(0, 1), overrides });
      const loaded = await loadModelFromFiles(await serializeModel(trained.model));
      const { text } = await complete(loaded, 'a');
      expect(trained).toMatchObject({ template, steps: 2, answers: [{ prompt: 'a', answer: text }] });
      for (const model of [trained.model, loaded]) model.dispose();
    },
  );

  test('a model trained here scores the same on the others', async () => {
    const { model } = await train('hybrid', 2);
    const expected = await scoreText(model, SAMPLE_TEXT);
    const files = await serializeModel(model);
    model.dispose();

    await eachOtherBackend(name, async (other) => {
      const loaded = await loadModelFromFiles(files);
      const actual = await scoreText(loaded, SAMPLE_TEXT);
      loaded.dispose();
      expect(actual.patchLengths, other).toEqual(expected.patchLengths);
      expect(maxDifference(actual.logProbs, expected.logProbs), other).toBeLessThan(1e-4);
    });
  });

  test('a model in memory follows a change of backend, and back', async () => {
    const model = await microModel();
    const expected = await scoreText(model, ROWS[0]);
    const continued = () => generate(model, 'Now', { maxBytes: 4, seed: 1, stopAtEos: false });
    const text = await continued();
    // WebGPU cannot hand its tensors over synchronously, so they are read first.
    const readAll = () => Promise.all(model.parameters.list().map(({ value }) => value.data()));
    await eachOtherBackend(name, async (other) => {
      await readAll();
      expect(maxDifference((await scoreText(model, ROWS[0])).logProbs, expected.logProbs), other).toBeLessThan(1e-4);
      expect(await continued(), other).toBe(text);
    });
    await readAll();
    await use();
    expect(await continued()).toBe(text);
  });
});
