import { ExpertLayer, patchFeatures } from '@entropy-moe/moe-router';
import { Parameters } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';

beforeAll(() => useTestBackend());

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function swiGlu(x, gate, up, down) {
  const units = gate.map((row, i) => (dot(row, x) / (1 + Math.exp(-dot(row, x)))) * dot(up[i], x));
  return down.map((row) => dot(row, units));
}

test('shared experts always add in full, and the bias chooses experts without weighting them', async () => {
  const parameters = new Parameters();
  const config = { width: 6, expertWidth: 3, experts: 16, topK: 5, router: 'hidden', layer: 0 };
  const layer = new ExpertLayer(parameters, { ...config, shared: 2, selectionBias: true });
  parameters.initialize(1);
  const bias = Array.from({ length: 16 }, (_, e) => (e === 7 ? 50 : e / 8));
  layer.selectionBias.assign(Float32Array.from(bias));
  const read = (name) => parameters.find(`${name}.weight`).value.arraySync();
  const block = (scope) => ['gate', 'up', 'down'].map((name) => read(`${scope}.${name}_proj`));
  const x = tf.randomNormal([9, 6], 0, 1, 'float32', 2);
  const ones = new Array(9).fill(1);
  const route = layer.route(patchFeatures({ lengths: ones, entropies: ones, keys: ones }, null), x);

  const expected = x.arraySync().flatMap((row) => {
    const logits = read('router.hidden').map((weights) => dot(weights, row));
    const chosen = [...logits.keys()].sort((a, b) => logits[b] + bias[b] - logits[a] - bias[a]).slice(0, 5);
    expect(chosen[0]).toBe(7);
    const mass = chosen.map((e) => Math.exp(logits[e]));
    const outputs = chosen.map((e) => swiGlu(row, ...block('experts').map((stack) => stack[e])));
    const mixed = (d) =>
      dot(
        mass,
        outputs.map((y) => y[d]),
      ) / dot(mass, ones);
    return swiGlu(row, ...block('shared_experts')).map((y, d) => row[d] + y + mixed(d));
  });
  expect(maxDifference(await layer.forward(x, route, x).data(), expected)).toBeLessThan(1e-5);
});
