import { upcycle } from '@entropy-moe/blt-model';
import { Trainer, trainingConfig } from '@entropy-moe/trainer';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

async function losses(sparse: boolean, settings: object) {
  const dense = await microModel({ 'moe.router': 'dense', 'global.ffnWidth': 64 });
  const model = sparse ? await upcycle(dense, { router: 'constant' }) : dense;
  const frozenRoutes = { 'rateFactors.router': 0, balanceCoefficient: 0 };
  const trainer = new Trainer(
    model,
    trainingConfig('tiny', { steps: 20, warmupSteps: 0, ...frozenRoutes, ...settings }),
  );
  const batch = [[await trainingSequence(model, SAMPLE_TEXT)]];
  const all = [];
  for (let step = 0; step < 20; step++) all.push((await trainer.step(batch)).loss);
  return all;
}

test.each(['adamw', 'muon'])(
  'half-width experts on frozen routes follow the dense model under %s',
  async (optimizer) => {
    const dense = await losses(false, { optimizer });
    expect(maxDifference(await losses(true, { optimizer, matchDenseRate: true }), dense)).toBeLessThan(1e-4);
    expect(maxDifference(await losses(true, { optimizer }), dense)).toBeGreaterThan(1e-2);
  },
);
