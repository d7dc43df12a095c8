// The sparse model against the PyTorch peer, and the trainer against torch.optim. One Python process does every job.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BltModel, presetConfig, type TrainingSequence } from '@entropy-moe/blt-model';
import { saveModel } from '@entropy-moe/blt-model/node';
import { encode, Random } from '@entropy-moe/core';
import { tf, valueAndGradients } from '@entropy-moe/tensor';
import { type StepMetrics, Trainer, type TrainingConfig, trainingConfig } from '@entropy-moe/trainer';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../testing/backend.js';
import { maxDifference, maxMagnitude } from '../testing/compare.js';
import { scratchFiles } from '../testing/files.js';
import { madeUpText } from '../testing/training.js';
import { ROOT } from '../workspace.js';

const python = process.env.ENTROPY_MOE_PYTHON ?? 'python3';
const probe = 'from importlib.util import find_spec as f; assert f("torch") and f("safetensors")';
const available = spawnSync(python, ['-c', probe]).status === 0;

const ROUTERS = ['entropy', 'hidden', 'hybrid'];
const THRESHOLD = 2.4;
/** The peer's `Size`. Matrices come tall, wide and square, and most hash rows sit out a step. */
const SIZE = {
  local: 8,
  local_ffn: 20,
  local_heads: 2,
  encoder_layers: 1,
  decoder_layers: 2,
  global_ffn: 48,
  global_heads: 2,
  global_layers: 2,
  hash_sizes: [2, 5],
  hash_vocab: 101,
  rows: 2,
  length: 24,
};

function modelWith(router: string): BltModel {
  const local = { width: SIZE.local, ffnWidth: SIZE.local_ffn, heads: SIZE.local_heads };
  const config = presetConfig('bench-xs', {
    entropyModel: { ...local, layers: 1 },
    encoder: { ...local, layers: SIZE.encoder_layers },
    decoder: { ...local, layers: SIZE.decoder_layers },
    global: { width: 2 * SIZE.local, ffnWidth: SIZE.global_ffn, heads: SIZE.global_heads, layers: SIZE.global_layers },
    hash: { sizes: SIZE.hash_sizes, vocabulary: SIZE.hash_vocab },
    'patching.threshold': THRESHOLD,
    'moe.router': router,
  });
  // The peer's fixed scale.
  config.moe.scale = { entropyMean: 2, entropyStd: 0.5, logLengthMean: 0, logLengthStd: 1, entropyQuantiles: [2] };
  const model = BltModel.create(config, 1);
  // Norm weights of 1 would hide a norm that is swapped with another.
  for (const norm of model.trainable.filter(({ role }) => role === 'norm')) {
    norm.assign(new Random(norm.name).truncatedNormals(norm.size, 0.2).map((value) => 1 + value));
  }
  return model;
}

/** The peer has no entropy model, so both sides get made-up entropies. Their level drifts, and experts come and go. */
function makeBatches(count: number): TrainingSequence[][] {
  const random = new Random('batches');
  const text = encode(madeUpText(2000), { bos: false });
  return Array.from({ length: count }, (_, step) =>
    Array.from({ length: SIZE.rows }, () => {
      const ids = text.subarray(random.integer(1000)).slice(0, SIZE.length + 1);
      const entropies = random.truncatedNormals(SIZE.length, 0.6).map((value) => value + 2.1 + 0.3 * Math.sin(step));
      return { ids: ids.subarray(0, -1), targets: ids.subarray(1), entropies };
    }),
  );
}

const BATCHES = makeBatches(20);

/** No two roles are treated alike, so that a parameter in the wrong one shows. */
const settingsFor = (optimizer: string): TrainingConfig =>
  trainingConfig('bench-xs', {
    optimizer,
    schedule: 'constant',
    warmupSteps: 4,
    rate: 3e-3,
    muonRate: 0.01,
    clipNorm: 2,
    rateFactors: { matrix: 1, output: 0.8, head: 2, embedding: 3, hash: 1.5, norm: 0.5, router: 1.2 },
    weightDecayFactors: { matrix: 1, output: 2, head: 0.5, embedding: 1.5, hash: 3, norm: 0, router: 0.2 },
  });

const RUNS = ['adamw', 'muon'].flatMap((optimizer) => ['dense', ...ROUTERS].map((router) => [optimizer, router]));

type Values = Record<string, number[]>;
type Terms = Pick<StepMetrics, 'loss' | 'balance'>;
type Pass = Terms & { logits: number[]; gradients: Values };
type Run = { steps: (Terms & { gradientNorm: number })[]; weights: Values };

const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.hypot(...Array.from(a, (value, i) => value - b[i]));

/** Makes the steps, and gives each parameter's distance from `theirs` as a share of how far PyTorch moved it. */
async function trainBeside(
  theirs: Run,
  optimizer: string,
  router: string,
): Promise<{ steps: StepMetrics[]; errors: [string, number][] }> {
  const model = modelWith(router);
  const starts = await Promise.all(model.trainable.map((parameter) => parameter.read()));
  const trainer = new Trainer(model, settingsFor(optimizer));
  const steps: StepMetrics[] = [];
  for (const batch of BATCHES) steps.push(await trainer.step([batch]));
  const ends = await Promise.all(model.trainable.map((parameter) => parameter.read()));
  const errors = model.trainable.map(({ name }, i): [string, number] => [
    name,
    distance(ends[i], theirs.weights[name]) / distance(starts[i], theirs.weights[name]),
  ]);
  trainer.dispose();
  model.dispose();
  return { steps, errors };
}

const beyond = (limit: number, errors: [string, number][]): [string, number][] =>
  errors.filter(([, error]) => !(error < limit));

describe.skipIf(!available && !process.env.CI)('PyTorch (needs ENTROPY_MOE_PYTHON)', () => {
  const root = scratchFiles().folder({});
  let results: Record<string, Pass & Run>;

  beforeAll(async () => {
    await useTestBackend();
    for (const router of ['dense', ...ROUTERS]) await saveModel(modelWith(router), join(root, router));
    const common = { size: SIZE, threshold: THRESHOLD, batches: BATCHES };
    const job = (router: string, more = {}): object => ({ ...common, router, folder: join(root, router), ...more });
    const jobs = Object.fromEntries([
      ...ROUTERS.map((router) => [router, job(router)]),
      ...RUNS.map(([optimizer, router]) => [
        `${optimizer} ${router}`,
        job(router, { training: settingsFor(optimizer) }),
      ]),
      ['bfloat16', job('dense', { training: settingsFor('muon'), bfloat16: true })],
    ]);
    const [input, output] = [join(root, 'jobs.json'), join(root, 'results.json')];
    const asLists = (_: string, value: Int32Array): unknown => (ArrayBuffer.isView(value) ? Array.from(value) : value);
    writeFileSync(input, JSON.stringify(jobs, asLists));
    execFileSync(python, [join(ROOT, 'tooling/cross-checks/run_peer.py'), input, output], { stdio: 'pipe' });
    results = JSON.parse(readFileSync(output, 'utf8'));
  });

  test.each(ROUTERS)("the %s router gives the peer's logits, loss and gradients", async (router) => {
    const [model, theirs, [batch]] = [modelWith(router), results[router], BATCHES];
    expect(maxDifference(await model.forward(model.pack(batch)).logits.data(), theirs.logits)).toBeLessThan(1e-4);
    const { lossNats, balance } = model.loss(batch);
    expect((await lossNats.data())[0]).toBeCloseTo(theirs.loss, 5);
    expect((await balance.data())[0]).toBeCloseTo(theirs.balance, 5);
    const { gradients } = valueAndGradients(
      () => model.loss(batch).total,
      model.trainable.map(({ value }) => value),
    );
    const ours = await Promise.all(gradients.map((gradient) => gradient.data()));
    const errors = model.trainable.map(({ name }, i): [string, number] => [
      name,
      maxDifference(ours[i], theirs.gradients[name]) / maxMagnitude(theirs.gradients[name]),
    ]);
    expect(beyond(1e-4, errors)).toEqual([]);
    tf.dispose(gradients);
  });

  test.each(RUNS)('twenty steps of %s equal those of torch.optim: %s', async (optimizer, router) => {
    const theirs = results[`${optimizer} ${router}`];
    const { steps, errors } = await trainBeside(theirs, optimizer, router);
    expect(beyond(1e-4, errors)).toEqual([]);
    for (const key of ['loss', 'balance', 'gradientNorm'] as const) {
      const [a, b] = [steps, theirs.steps].map((run) => run.map((step) => step[key]));
      expect(maxDifference(a, b), key).toBeLessThan(1e-4);
    }

    // The run must meet steps with and without clipping, and an expert that sits out a step between two that it takes.
    const { clipNorm } = settingsFor(optimizer);
    expect(new Set(steps.map(({ gradientNorm }) => gradientNorm > clipNorm)).size).toBe(2);
    const used = steps.map(({ expertLoad }) => expertLoad.flat().map(Math.sign));
    const histories = used[0].map((_, expert) => used.map((step) => step[expert]).join(''));
    expect(histories.some((history) => /10+1/.test(history))).toBe(router !== 'dense');
  });

  test("PyTorch's Muon as it ships, in bfloat16, differs only by its own rounding", async () => {
    // Dense, since rounding can tip a choice of experts. It shifts an update by a few percent.
    const { errors } = await trainBeside(results.bfloat16, 'muon', 'dense');
    expect(beyond(0.1, errors)).toEqual([]);
  });
});
