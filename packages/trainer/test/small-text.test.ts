// What the defaults make of a small text, and what they warn of.
import { readFileSync } from 'node:fs';
import { countParameters, generate, presetConfig } from '@entropy-moe/blt-model';
import { encode, InputError, Random } from '@entropy-moe/core';
import { NgramHasher } from '@entropy-moe/local-encoder';
import { tf } from '@entropy-moe/tensor';
import { type Choices, trainingConfig, trainOnText } from '@entropy-moe/trainer';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { MICRO_RUN, madeUpText } from '../../../tooling/testing/training.js';
import { HashNoise } from '../src/batches/noise.js';
import { sampleOf } from '../src/data/text/sample.js';
import { fitSettings } from '../src/plan/fit.js';
import { chooseForInit } from '../src/run/init.js';
import { bytesPerStep } from '../src/settings/config.js';
import { chooseSettings } from '../src/settings/settings.js';

beforeAll(() => useTestBackend());

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const prose = fixture('prose-30k.txt');

/** A stream of any length that goes round and round one text. */
function streamOf(length: number, text: Uint8Array | string = prose) {
  const ids = encode(text, { bos: false });
  const read = (start: number, end: number) => new Int32Array(end - start).map((_, i) => ids[(start + i) % ids.length]);
  return { length, read };
}

function fitted(bytes: number, given: Choices = {}, text?: string) {
  // Left open, the precision would depend on the processor.
  const choices: Choices = { precision: 'float32', ...given };
  return fitSettings(chooseSettings(choices), choices, { text: streamOf(bytes, text), processes: 1, fresh: true });
}

// The bytes that `bzip2 -9` needs for the whole file, less those for its first nine tenths.
test.each([
  ['prose-30k.txt', 759],
  ['names.txt', 451],
])('by default, %s gives a small model that beats bzip2 on the last tenth', async (name, bzip2Bytes) => {
  const text = fixture(name);
  const { model, bitsPerByte, warnings } = await trainOnText(text);
  expect((bitsPerByte * Math.ceil(text.length / 10)) / 8).toBeLessThan(bzip2Bytes);
  expect(4 * countParameters(model.config).all).toBeLessThan(4.5e6);
  expect(warnings).toEqual([]);
  model.dispose();
});

test('hash noise moves rare n-grams within their tables, and common ones seldom', () => {
  const hash = { sizes: [1, 12], vocabulary: 1000, functions: 1 };
  const text = streamOf(20_000);
  const ids = text.read(0, text.length);
  const own = new NgramHasher(hash).rows(ids);
  const { hashRows } = new HashNoise(hash, text, 0.8).apply({ ids }, new Random(1));
  expect(hashRows.every((row, i) => Math.floor(row / 1000) === i % 2)).toBe(true);
  const moved = (table) => hashRows.filter((row, i) => i % 2 === table && row !== own[i]).length / ids.length;
  expect(moved(0)).toBeLessThan(0.08);
  expect(moved(1)).toBeCloseTo(0.75, 1);
});

describe('fitted settings', () => {
  test.each(['tiny', 'small', 'paper'])('of %s are the preset itself on a large corpus', (preset) => {
    const { model, training } = fitted(1e9, { preset });
    expect(training).toEqual(trainingConfig(preset));
    expect(model).toEqual(presetConfig(preset === 'paper' ? 'blt-1b' : preset));
  });

  test('grow without jumps into those of a large corpus, and warm up for a fifth at most', () => {
    const sizes = [...Array.from({ length: 43 }, (_, i) => Math.round(4500 * 1.1 ** i)), 249_999, 250_000];
    const figures = sizes.map((bytes) => {
      const { model, training } = fitted(bytes);
      for (const { steps, warmupSteps } of [training, training.entropyTraining]) {
        expect(warmupSteps).toBeLessThanOrEqual(steps / 5);
        expect(steps).toBeGreaterThan(60);
      }
      return [bytesPerStep(training), training.steps * bytesPerStep(training), countParameters(model).all];
    });
    for (const [i, row] of figures.slice(1).entries()) {
      const growth = row.map((figure, column) => figure / figures[i][column]);
      expect(Math.min(...growth), String(sizes[i])).toBeGreaterThan(0.99);
      expect(Math.max(...growth), String(sizes[i])).toBeLessThan(1.5);
    }
    expect(fitted(249_999).training).toEqual({
      ...fitted(250_000).training,
      inputNoise: expect.closeTo(0),
      hashNoise: expect.closeTo(0),
    });
  });

  test('give few steps a larger batch, a short warm-up and no noise', () => {
    const { training } = fitted(27_000, { steps: 20 });
    expect(training).toMatchObject({ steps: 20, warmupSteps: 4, inputNoise: 0, hashNoise: 0 });
    expect(bytesPerStep(training)).toBe(bytesPerStep(trainingConfig()));
    expect(fitted(1e9, { steps: 20 }).training).toEqual(trainingConfig('tiny', { steps: 20, warmupSteps: 4 }));
  });

  test('of thin keep its byte layers and global model on a small text, with the global window inside a row', () => {
    const { model, training } = fitted(20_000, { preset: 'thin' });
    const { encoder, decoder, global, hash } = presetConfig('thin');
    expect(model).toMatchObject({ encoder, decoder, hash, global: { ...global, window: 8 } });
    expect(training.rowLength).toBe(64);
  });

  test('never replace a choice', () => {
    const training = { rows: 3, rowLength: 100, warmupSteps: 70, rate: 0.1, optimizer: 'muon', inputNoise: 0 };
    const entropyTraining = { steps: 9, rows: 5, warmupSteps: 8 };
    const model = { hash: { sizes: [7], vocabulary: 50_000 }, global: { layers: 4 }, decoder: { window: null } };
    const settings = fitted(9000, { steps: 10, overrides: { ...training, entropyTraining, ...model } });
    expect(settings).toMatchObject({ model, training: { ...training, entropyTraining, steps: 10 } });
    expect(settings.model.global.ffnWidth).toBe(presetConfig('tiny').global.ffnWidth);
    expect(fitted(9000, { overrides: { muonRate: 0.02 } }).training.optimizer).toBe('muon');
  });

  test('hash longer n-grams where a character has several bytes', () => {
    const latin = prose.toString().slice(0, 9000);
    const wide = latin.replace(/[a-z]/g, (letter) => String.fromCharCode(0x900 + letter.charCodeAt(0) - 92));
    expect(fitted(9000, {}, latin).model.hash.sizes).toEqual([2, 3, 4]);
    expect(fitted(20_000, {}, wide).model.hash.sizes).toEqual([2, 3, 4, 6, 8]);
  });

  test('keep the shape of a trained model, with rows longer than its windows', () => {
    const stored = presetConfig('tiny');
    const [choices, chosen] = chooseForInit({}, stored, 'the model');
    const { model, training } = fitSettings(chosen, choices, { text: streamOf(9000), processes: 1, fresh: false });
    expect(model).toEqual(stored);
    expect(training).toMatchObject({ steps: 71, warmupSteps: 14, rows: 1, rowLength: 256, inputNoise: 0 });
  });
});

describe('trainOnText', () => {
  const text = madeUpText(6000);
  const run = (options = {}, documents: string | string[] = text) =>
    trainOnText(documents, { overrides: MICRO_RUN, steps: 150, ...options });

  test.each([
    [{}, []],
    [
      { steps: 3 },
      [/too short to learn much: 3 steps on 288 bytes/, /inside its warm-up of 4 steps/, /nothing of use/],
    ],
    [{ overrides: { ...MICRO_RUN, rate: 0 } }, [/learnt nothing of use.*byte frequencies alone need 4\.\d\d/]],
    [{ overrides: { ...MICRO_RUN, rows: 6, inputNoise: 0, hashNoise: 0 } }, [/reads the text \d times/]],
    [{ overrides: { ...MICRO_RUN, rows: 32 } }, [/reads the text \d\d times/]],
  ])('warns of a run that disappoints: %#', async (options, patterns) => {
    expect((await run(options)).warnings).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)));
  });

  test.each([undefined, 'entropy'])('goes on from a model and leaves it as it was, with router %s', async (router) => {
    const { model: init, bitsPerByte } = await run({ router: 'dense' });
    const says = () => generate(init, 'the', { seed: 1, maxBytes: 40 });
    const [before, tensors] = [await says(), tf.memory().numTensors];
    const still = await trainOnText(text, { init, router, steps: 2, overrides: { rate: 0, muonRate: 0 } });
    expect(still.bitsPerByte).toBeCloseTo(bitsPerByte, 4);
    const further = await trainOnText(text, { init, router });
    expect(further.bitsPerByte).toBeLessThan(bitsPerByte);
    expect(further.model.config).toMatchObject({ patching: init.config.patching, moe: { router: router ?? 'dense' } });
    for (const { model } of [still, further]) model.dispose();
    expect([await says(), tf.memory().numTensors]).toEqual([before, tensors]);
  });

  test('refuses what it cannot use', async () => {
    const { model } = await run({ steps: 1 });
    await expect(trainOnText(text, { init: model, router: 'hidden' })).rejects.toThrow(/cannot become hidden/);
    await expect(run({ init: 'runs/my' })).rejects.toThrow(/needs a model, but got a string.*loadModel/);
    await expect(run({ step: 5 })).rejects.toThrow(/trainOnText: unknown option "step". Did you mean "steps"/);
    await expect(trainOnText('')).rejects.toThrow(/Too little text/);
    model.dispose();
    await expect(trainOnText(text, { init: model })).rejects.toThrow(InputError);
  });

  test('gives a model whose sample shows where documents end', async () => {
    const lines = Array.from({ length: 400 }, () => 'north, south');
    const { model } = await run({ steps: 300, overrides: { ...MICRO_RUN, inputNoise: 0, hashNoise: 0 } }, lines);
    expect(await sampleOf(model, 60, 0, lines.length)).toContain(
      'south [end of document]\nnorth, south [end of document]\n',
    );
  });
});
