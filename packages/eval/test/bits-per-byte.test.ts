import { scoreText } from '@entropy-moe/blt-model';
import { toBytes } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

test('it is a ratio of sums with each byte scored once, however the text is batched or arrives', async () => {
  const model = await microModel();
  const logProbs = [...(await scoreText(model, SAMPLE_TEXT)).logProbs, ...(await scoreText(model, 'z')).logProbs];
  const expected = -logProbs.reduce((a, b) => a + b) / logProbs.length / Math.LN2;
  const bytes = toBytes(SAMPLE_TEXT);
  const pieces = [{ bytes: bytes.subarray(0, 10), first: true }, { bytes: bytes.subarray(10), first: false }, '', 'z'];
  const before = tf.memory().numTensors;
  for (const [documents, batchBytes] of [
    [[SAMPLE_TEXT, 'z'], 2048],
    [pieces, 7],
    [pieces, 5],
  ]) {
    const result = await bitsPerByte(model, documents, { batchBytes });
    expect(result).toEqual({ bitsPerByte: expect.closeTo(expected, 5), bytes: bytes.length + 1, documents: 2 });
  }
  expect(tf.memory().numTensors).toBe(before);
  await expect(bitsPerByte(model, [''])).rejects.toThrow('no text to score');
});

test('a model whose logits are NaN gets no score', async () => {
  const model = await microModel();
  const head = model.parameters.find('lm_head.weight');
  head.assign((await head.read()).fill(Number.NaN, 99, 100));
  await expect(bitsPerByte(model, SAMPLE_TEXT)).rejects.toThrow(/logits are NaN in document 1/);
  await expect(scoreText(model, SAMPLE_TEXT)).rejects.toThrow(/logits are NaN/);
});
