// Training on a small text in memory, and what it warns of.
import { generate } from '@entropy-moe/blt-model';
import { InputError, Random } from '@entropy-moe/core';
import { NgramHasher } from '@entropy-moe/local-encoder';
import { tf } from '@entropy-moe/tensor';
import { trainOnText } from '@entropy-moe/trainer';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { MICRO_RUN, madeUpText } from '../../../tooling/testing/training.js';
import { HashNoise } from '../src/batches/noise.js';
import { sampleOf } from '../src/data/text/sample.js';
import { streamOf } from './texts.js';

beforeAll(() => useTestBackend());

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
