import { generateStream, scoreText } from '@entropy-moe/blt-model';
import { tf } from '@entropy-moe/tensor';
import { expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { microModel } from '../../../tooling/testing/models.js';
import { eachBackend } from './each-backend.js';

eachBackend(() => {
  test('sequences that are decoded together get the logits that each has alone', async () => {
    const model = await microModel({ 'moe.router': 'hybrid' });
    const before = tf.memory().numTensors;
    const continued = async (prompt: string, seed: number) => {
      const steps = [];
      for await (const step of generateStream(model, prompt, { maxBytes: 14, seed, stopAtEos: false }))
        steps.push(step);
      const { logProbs } = await scoreText(
        model,
        Uint8Array.from([...new TextEncoder().encode(prompt), ...steps.map(({ byte }) => byte)]),
      );
      const chosen = steps.map((step) => step.logProbs[step.byte + 4]);
      return maxDifference(chosen, logProbs.slice(prompt.length));
    };
    expect(Math.max(...(await Promise.all(['', 'Four score', 'and'].map(continued))))).toBeLessThan(1e-4);
    expect(tf.memory().numTensors).toBe(before);
  });
});
