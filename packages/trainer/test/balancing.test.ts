// Shared experts, the selection bias and the z-loss, from training to a stored model.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countParameters, generate, prune, upcycle } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { encode } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { Trainer, trainingConfig } from '@entropy-moe/trainer';
import { train } from '@entropy-moe/trainer/node';
import { expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logitsOf, microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';
import { logOf, useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const ids = encode(SAMPLE_TEXT);

async function trained(shape: object, settings: object, steps: number) {
  const model = await microModel(shape);
  const trainer = new Trainer(
    model,
    trainingConfig('tiny', { steps, warmupSteps: 0, balanceCoefficient: 0, ...settings }),
  );
  const batch = [await trainingSequence(model, SAMPLE_TEXT.repeat(3))];
  const loads = [];
  for (let step = 0; step < steps; step++) loads.push((await trainer.step([batch])).expertLoad[0]);
  return { model, loads, batch };
}

const BIASED = { 'moe.router': 'hidden', 'moe.selectionBias': true };

test('each step moves the bias against the load, which evens that out with no loss term', async () => {
  const { model, loads } = await trained(BIASED, { selectionBiasRate: 0.05 }, 60);
  const experts = loads[0].length;
  const expected = loads[0].map((_, e) =>
    loads.reduce((sum, load) => sum + (load[e] > 1 / experts ? -0.05 : load[e] < 1 / experts ? 0.05 : 0), 0),
  );
  expect(maxDifference(await model.global.expertLayers[0].selectionBias.read(), expected)).toBeLessThan(1e-5);
  const excess = (all) => all.slice(-10).reduce((sum, load) => sum + Math.max(...load) - 1 / experts, 0);
  expect(excess(loads)).toBeLessThan(excess((await trained(BIASED, { selectionBiasRate: 0 }, 60)).loads) / 2);
});

test('frozen routers keep their bias', async () => {
  const { model } = await trained(BIASED, { trainOnly: 'experts' }, 2);
  expect(new Set(await model.global.expertLayers[0].selectionBias.read())).toEqual(new Set([0]));
});

test('the z-loss makes the logits smaller', async () => {
  const size = async (zLossCoefficient) => {
    const { model, batch } = await trained({ 'moe.router': 'hidden' }, { zLossCoefficient }, 30);
    const rows = await model.loss(batch).routes[0].logits.array();
    return rows.reduce((sum, row) => sum + Math.log(row.reduce((mass, x) => mass + Math.exp(x), 0)) ** 2, 0);
  };
  expect(await size(0.1)).toBeLessThan((await size(0)) / 1.5);
});

test('shared and narrow experts keep the function and the active parameters of the dense model, also when pruned', async () => {
  const dense = await microModel({ 'moe.router': 'dense', 'global.ffnWidth': 40 });
  const sparse = await upcycle(dense, { experts: 24, topK: 3, shared: 2, selectionBias: true });
  expect(countParameters(sparse.config).active).toBe(countParameters(dense.config).active);
  const expected = await logitsOf(dense, ids);
  expect(maxDifference(await logitsOf(sparse, ids), expected)).toBeLessThan(1e-4);
  sparse.global.expertLayers[0].selectionBias.assign(new Float32Array(24).fill(99, 6, 9));
  const pruned = await prune(sparse);
  expect(pruned.config.moe.kept[0]).toEqual([6, 7, 8]);
  expect(maxDifference(await logitsOf(pruned, ids), expected)).toBeLessThan(1e-4);
  await expect(upcycle(dense, { shared: 1, expertWidth: 'full' })).rejects.toThrow('needs half-width experts');
  await expect(upcycle(dense, { shared: 1 })).rejects.toThrow('a multiple of moe.topK + moe.shared (3)');
});

test('version 5 of the model and of the checkpoint give what they did when they were written', async () => {
  const [fixture, out] = [join(ROOT, 'fixtures/checkpoint-v5'), join(scratch.folder({}), 'run')];
  const expected = JSON.parse(readFileSync(join(fixture, 'expected.json'), 'utf8'));
  const [inMemory, onDisk] = [await loadModel(fixture), await loadModel(fixture, { inMemory: false })];
  expect((await bitsPerByte(inMemory, [SAMPLE_TEXT])).bitsPerByte).toBeCloseTo(expected.storedBitsPerByte, 3);
  const options = { maxBytes: 40, seed: 1 };
  expect(await generate(onDisk, 'the', options)).toBe(await generate(inMemory, 'the', options));
  cpSync(fixture, out, { recursive: true });
  await train({ data: join(fixture, '../checkpoint-v1/text.txt'), out, resume: true, sampleBytes: 0 });
  expect(logOf(out).map(({ loss }) => loss)).toEqual(expected.losses.map((loss) => expect.closeTo(loss, 3)));
});
