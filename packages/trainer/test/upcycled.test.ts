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

test('with expertTurns, each group of experts moves once in four steps, and four times as far', async () => {
  const moves = async (expertTurns: number) => {
    const model = await microModel({ 'moe.router': 'hash' });
    const settings = { steps: 9, warmupSteps: 0, matchDenseRate: true, weightDecay: 0, expertTurns };
    const trainer = new Trainer(model, trainingConfig('tiny', settings));
    const stack = model.parameters.list().find(({ routed }) => routed?.part === 'experts');
    const batch = [[await trainingSequence(model, SAMPLE_TEXT)]];
    const all = [];
    for (let step = 0; step < 4; step++) {
      const before = (await stack.read()).slice();
      await trainer.step(batch);
      const after = await stack.read();
      const group = (values: Float32Array, n: number) =>
        values.subarray((n * stack.size) / 4, ((n + 1) * stack.size) / 4);
      all.push([0, 1, 2, 3].map((n) => maxDifference(group(after, n), group(before, n))));
    }
    return all;
  };
  // More turns than groups count as one for each.
  const [always, inTurn] = [await moves(1), await moves(9)];
  expect(inTurn.map((step) => step.flatMap((move, n) => (move > 0 ? [n] : [])))).toEqual([[1], [2], [3], [0]]);
  expect(inTurn[0][1] / always[0][1]).toBeCloseTo(4, 3);
});
