import { generate, generateStream, scoreText } from '@entropy-moe/blt-model';
import { EOS, Random } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { microModel } from '../../../tooling/testing/models.js';
import { sampleId } from '../src/generation/sampling.js';

beforeAll(() => useTestBackend());

function frequencies(options) {
  const logits = new Float32Array(260).fill(-99);
  logits.set([9, 9, Math.log(0.1), 9, Math.log(0.5), Math.log(0.3), Math.log(0.1)]);
  const random = new Random(1);
  const counts = new Array(7).fill(0);
  const sampling = { temperature: 1, topK: 0, topP: 1, stopAtEos: true, ...options };
  for (let i = 0; i < 4000; i++) counts[sampleId(logits, sampling, random)] += 1 / 4000;
  return [counts[EOS], ...counts.slice(4)];
}

test.each([
  [{}, [0.1, 0.5, 0.3, 0.1]],
  [{ temperature: 0 }, [0, 1, 0, 0]],
  [{ temperature: 0.5 }, [1 / 36, 25 / 36, 9 / 36, 1 / 36]],
  [{ topK: 2 }, [0, 5 / 8, 3 / 8, 0]],
  [{ topP: 0.6 }, [0, 5 / 8, 3 / 8, 0]],
  [{ stopAtEos: false }, [0, 5 / 9, 3 / 9, 1 / 9]],
])('sampling with %j follows the right distribution', (options, expected) => {
  expect(maxDifference(frequencies(options), expected)).toBeLessThan(0.025);
});

test('a seed fixes the text, and bad options are named', async () => {
  const model = await microModel();
  const sample = (seed) => generate(model, 'Four', { maxBytes: 30, seed, stopAtEos: false });
  expect(await sample(1)).toBe(await sample(1));
  expect(await sample(1)).not.toBe(await sample(2));
  await expect(generate(model, '', { topP: 2 })).rejects.toThrow('topP');
});

test('the stream holds back half characters, reports true log-probabilities and frees its caches', async () => {
  const model = await microModel();
  const before = tf.memory().numTensors;
  const steps = [];
  for await (const step of generateStream(model, '', { maxBytes: 999, seed: 4, temperature: 2, stopAtEos: false })) {
    if (steps.push(step) === 200) break;
  }
  expect(tf.memory().numTensors).toBe(before);
  const bytes = Uint8Array.from(steps, ({ byte }) => byte);
  const text = steps.map((step) => step.text).join('');
  expect(text).toBe(new TextDecoder().decode(bytes, { stream: true }));
  expect(text).toMatch(/[\u0080-\ufffc]/);
  const logProbs = steps.map((step) => step.logProbs[step.byte + 4]);
  expect(maxDifference(logProbs, (await scoreText(model, bytes)).logProbs)).toBeLessThan(1e-4);
});
