import { Random } from '@entropy-moe/core';
import { adamW, patchMax, tf, topK, useCpu, valueAndGradients } from '@entropy-moe/tensor';
import { expect, test } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { evaluateCase, OP_NAMES, opCase } from '../../../tooling/testing/op-cases.js';
import { eachBackend } from './each-backend.js';

/** Three AdamW steps on a dense and a sparse parameter, in float64. */
function expectedAdamW(start, gradients, settings) {
  const state = start.map((values) => Array.from(values, (value: number) => ({ value, m: 0, v: 0 })));
  gradients.forEach((step, index) => {
    const norm = Math.hypot(...step.flatMap((values) => [...values]));
    const scale = Math.min(1, settings.clipNorm / (norm + 1e-6));
    state.forEach((cells, slot) => {
      cells.forEach((cell, i) => {
        const g = step[slot][i] * scale;
        if (slot === 1 && step[slot].subarray(i - (i % 19), i - (i % 19) + 19).every((x) => x === 0)) return;
        cell.m = 0.9 * cell.m + 0.1 * g;
        cell.v = 0.95 * cell.v + 0.05 * g * g;
        const change = cell.m / (1 - 0.9 ** (index + 1)) / (Math.sqrt(cell.v / (1 - 0.95 ** (index + 1))) + 1e-8);
        cell.value = cell.value * (1 - 0.01 * 0.1) - 0.01 * change;
      });
    });
  });
  return state.map((cells) => cells.map((cell) => cell.value));
}

eachBackend((name, use) => {
  // The portable definitions, which `cpu` runs, are held to finite differences in the tensor package.
  const scales = ['native', 'wasm'].includes(name) ? [0.1, 0.3, 1, 1, 1, 1, 1, 1, 3, 3, 3, 7] : [0.1, 1, 1, 2.5];

  test.each(OP_NAMES)('%s matches its portable definition and leaks nothing', async (op) => {
    for (const [seed, scale] of scales.entries()) {
      const call = opCase(op, seed, scale);
      await useCpu();
      const expected = await evaluateCase(call);
      await use();
      const before = tf.memory().numTensors;
      const actual = await evaluateCase(call);
      expect(tf.memory().numTensors).toBe(before);
      expect(actual.map(({ shape }) => shape)).toEqual(expected.map(({ shape }) => shape));
      expected.forEach(({ values }, i) => {
        const limit = 2e-5 * Math.max(1, maxMagnitude(values));
        expect(maxDifference(actual[i].values, values), `seed ${seed}, result ${i}`).toBeLessThan(limit);
      });
    }
  });

  test('patchMax gives a tied gradient to the first byte only', async () => {
    const x = tf.tensor([[1], [3], [3], [-2]]);
    const { gradients } = valueAndGradients(() => tf.sum(patchMax(x, Int32Array.of(0, 3, 3, 4))), [x]);
    expect([...(await gradients[0].data())].map(Math.abs)).toEqual([0, 1, 0, 1]);
  });

  test('topK names distinct experts even for NaN logits', async () => {
    const chosen = [...(await topK(tf.tensor([[NaN, NaN, NaN]]), 3).data())];
    expect(chosen.sort()).toEqual([0, 1, 2]);
  });

  test('adamW clips, skips unused sparse rows and ignores a non-finite step', async () => {
    const random = new Random('adamw');
    const draw = () => [random.truncatedNormals(7 * 19, 1), random.truncatedNormals(7 * 19, 1)];
    const start = draw();
    const gradients = [0, 1, 2].map((step) => draw().map((g) => g.fill(0, 19 * step, 19 * (step + 2))));
    const settings = { beta1: 0.9, beta2: 0.95, epsilon: 1e-8, clipNorm: 2 };
    const slots = start.map((values, slot) => ({
      value: tf.tidy(() => tf.variable(tf.tensor(values.slice(), [7, 19]))),
      mean: tf.tidy(() => tf.variable(tf.zeros([7, 19]))),
      variance: tf.tidy(() => tf.variable(tf.zeros([7, 19]))),
      learningRate: 0.01,
      weightDecay: 0.1,
      sparse: slot === 1,
    }));
    const snapshot = tf.clone(slots[0].value);
    const norms = [];
    for (const [index, step] of [...gradients, draw().map((g) => g.fill(NaN, 5, 6))].entries()) {
      const withGradients = slots.map((slot, i) => ({ ...slot, gradient: tf.tensor(step[i], [7, 19]) }));
      norms.push((await adamW(withGradients, { ...settings, step: index + 1 }).data())[0]);
    }
    expect(norms[0]).toBeCloseTo(Math.hypot(...gradients[0][0], ...gradients[0][1]), 4);
    expect(Number.isFinite(norms[3])).toBe(false);
    for (const [i, values] of expectedAdamW(start, gradients, settings).entries()) {
      expect(maxDifference(await slots[i].value.data(), values)).toBeLessThan(2e-6);
    }
    expect(await snapshot.data()).toEqual(start[0]);
  });
});
