import { join } from 'node:path';
import { openSafetensors } from '@entropy-moe/blt-model/node';
import { type Bfloat16Support, registerKernels } from '@entropy-moe/tensor';
import { benchmarkTraining, Trainer, trainingConfig } from '@entropy-moe/trainer';
import { previewTraining, TrainingStopped, type TrainOptions, train } from '@entropy-moe/trainer/node';
import { describe, expect, test } from 'vitest';
import { TEST_BACKEND, useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel, SAMPLE_TEXT, trainingSequence } from '../../../tooling/testing/models.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const text = madeUpText(6000);
const data = scratch.file('text.txt', text);
const overrides = { ...MICRO_RUN, optimizer: 'muon' };

/** Stands in for other hardware. The kernels stay what they are. */
const pretend = (support: Bfloat16Support, instructionSet = 'some vectors') =>
  registerKernels(TEST_BACKEND, { bfloat16: () => support, instructionSet });

async function run(options: Partial<TrainOptions> = {}, stopAt = 0) {
  const { out = join(scratch.folder({}), 'run') } = options;
  const controller = new AbortController();
  const seen = { out, notes: [] as string[], precision: '' };
  const onProgress = (progress) => {
    if (progress.type === 'start') Object.assign(seen, { notes: progress.notes, ...progress.settings.training });
    if (progress.phase === 'main' && progress.step === stopAt) controller.abort();
  };
  const { signal } = controller;
  await train({ data, steps: 12, sampleBytes: 0, overrides, ...options, out, signal, onProgress }).catch((error) => {
    if (!(error instanceof TrainingStopped)) throw error;
  });
  return seen;
}

describe('choosing', () => {
  test.each([
    ['fast', 'bfloat16'],
    ['slow', 'float32'],
    ['emulated', 'float32'],
    ['none', 'float32'],
  ] as const)(
    'where bfloat16 is %s, auto is %s, and a benchmark is float32 unless asked',
    async (support, expected) => {
      pretend(support);
      for (const choice of [{}, { precision: 'auto' }, { overrides: { precision: 'auto' } }] as const) {
        const { settings } = await previewTraining({ data, out: 'unused', ...choice });
        expect(settings.training.precision).toBe(expected);
      }
      const bench = async (precision?: 'auto') =>
        (await benchmarkTraining(text, { preset: 'tiny', steps: 3, overrides, precision })).precision;
      expect([await bench(), await bench('auto')]).toEqual(['float32', expected]);
    },
  );

  test('bfloat16 is refused where there is none, and noted where it gains nothing', async () => {
    pretend('none');
    await expect(run({ precision: 'bfloat16' })).rejects.toThrow(`${TEST_BACKEND} backend has no bfloat16`);
    pretend('slow');
    expect((await run({ precision: 'bfloat16' })).notes).toEqual([expect.stringMatching(/gains no speed here/)]);
    await expect(run({ precision: 'float16' as never })).rejects.toThrow(/precision.*float32.*bfloat16/);
  });
});

describe('a run in bfloat16', () => {
  test('differs from float32 by rounding, with the same entropy model and patches', async () => {
    const [wide, narrow] = [await run({ precision: 'float32' }), await run({ precision: 'bfloat16' })];
    expect(logOf(narrow.out, 'entropy-metrics.jsonl')).toEqual(logOf(wide.out, 'entropy-metrics.jsonl'));
    const expected = logOf(wide.out);
    logOf(narrow.out).forEach(({ loss, patches }, i) => {
      expect([patches, loss]).toEqual([expected[i].patches, expect.closeTo(expected[i].loss, 1)]);
      expect(loss).not.toBe(expected[i].loss);
    });
  });

  test('routes by entropy exactly as float32 does', async () => {
    const firstStep = async (precision: string) => {
      const model = await microModel();
      const trainer = new Trainer(model, trainingConfig('tiny', { precision }));
      const { balance, expertLoad } = await trainer.step([[await trainingSequence(model, SAMPLE_TEXT)]]);
      return [balance, expertLoad];
    };
    expect(await firstStep('bfloat16')).toEqual(await firstStep('float32'));
  });

  test('resumes to the bit on another number of threads, and says nothing', async () => {
    pretend('fast');
    await useTestBackend({ threads: 1 });
    const [unbroken, { out }] = [await run(), await run({}, 7)];
    await useTestBackend({ threads: 3 });
    expect(await run({ out, resume: true })).toMatchObject({ notes: [], precision: 'bfloat16' });
    expect(weightsOf(out)).toBe(weightsOf(unbroken.out));
  });

  test.each([
    ['emulated', {}, 'emulated bfloat16'],
    ['none', {}, 'float32'],
    ['fast', { precision: 'float32' }, 'float32'],
  ] as const)('says what changes when it goes on where bfloat16 is %s, with %j', async (support, options, now) => {
    pretend('fast');
    const { out } = await run({}, 7);
    pretend(support, 'other vectors');
    const [note] = (await run({ out, resume: true, ...options })).notes;
    expect(note).toContain(
      `saved in bfloat16 on ${TEST_BACKEND} with some vectors, and goes on in ${now} on ${TEST_BACKEND} with other`,
    );
    expect(logOf(out)).toHaveLength(12);
  });
});

test('a checkpoint holds no variance for what Muon updates', async () => {
  const file = await openSafetensors(join((await run()).out, 'checkpoint.safetensors'));
  const names = [...file.tensors.keys()];
  file.close();
  const count = (kind: string) =>
    names.filter((name) => name.startsWith(`optimizer.${kind}.`) && /_proj/.test(name)).length;
  expect([count('mean') > 20, count('variance')]).toEqual([true, 0]);
});
