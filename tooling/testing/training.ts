import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Overrides, Random } from '@entropy-moe/core';
import { cacheFolder } from '@entropy-moe/core/node';
import { afterAll, beforeAll } from 'vitest';
import { useTestBackend } from './backend.js';
import type { ScratchFiles } from './files.js';

const WORDS = 'the a river stone light runs falls over under quiet morning and of small bright wind 空 étoile'.split(
  ' ',
);

/** Seeded sentences, about `bytes` long. */
export function madeUpText(bytes: number, seed = 0): string {
  const random = new Random(seed, 'text');
  let text = '';
  while (text.length < bytes)
    text += `${Array.from({ length: 7 }, () => WORDS[random.integer(WORDS.length)]).join(' ')}.\n`;
  return text;
}

const stack = (width: number, layers: number): object => ({ width, layers, heads: 2, ffnWidth: 12, window: 12 });

/** Model and training settings whose steps take a few milliseconds. Tuning the `tiny` recipe does not change them much. */
export const MICRO_RUN: Overrides = {
  entropyModel: stack(8, 1),
  encoder: stack(8, 1),
  decoder: stack(8, 1),
  global: stack(16, 2),
  hash: { sizes: [2, 3], vocabulary: 61 },
  moe: { experts: 4 },
  rows: 2,
  rowLength: 48,
  optimizer: 'adamw',
  rate: 0.01,
  warmupSteps: 4,
  schedule: 'hold',
  decayFraction: 0.5,
  entropyTraining: { steps: 12, rows: 2, rowLength: 48, warmupSteps: 2 },
  validateEvery: 5,
  validationBytes: 128,
};

/** Starts the test backend, and gives the suite and its child processes a corpus cache of their own. */
export function useTrainingCache(scratch: ScratchFiles): string {
  const cache = scratch.folder({});
  const before = process.env.ENTROPY_MOE_CACHE;
  beforeAll(async () => {
    await useTestBackend();
    // The compiled backends stay shared.
    const names = existsSync(cacheFolder('.')) ? readdirSync(cacheFolder('.')) : [];
    for (const name of names.filter((other) => other.startsWith('cuda-')))
      symlinkSync(cacheFolder(name), join(cache, name));
    symlinkSync(cacheFolder('native'), join(cache, 'native'));
    process.env.ENTROPY_MOE_CACHE = cache;
  });
  afterAll(() => {
    if (before === undefined) delete process.env.ENTROPY_MOE_CACHE;
    else process.env.ENTROPY_MOE_CACHE = before;
  });
  return join(cache, 'corpora-v1');
}

export const weightsOf = (folder: string): string =>
  createHash('sha256')
    .update(readFileSync(join(folder, 'model.safetensors')))
    .digest('hex');

/** A log's lines without their clock readings. */
export function logOf(folder: string, name = 'metrics.jsonl'): Record<string, number>[] {
  const lines = readFileSync(join(folder, name), 'utf8').split('\n').slice(0, -1);
  return lines.map((line) => JSON.parse(line, (key, value) => (/^time$|seconds$/i.test(key) ? undefined : value)));
}
