// A run on pairs keeps its training examples beside the model, so that `eval` can score the baselines that look answers up.
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { BltConfig } from '@entropy-moe/blt-model';
import { InputError, messageOf, validate } from '@entropy-moe/core';
import { z } from 'zod';
import type { TextPair } from '../../data/templates/examples.js';

export const EXAMPLES_FILE = 'examples.json.gz';
const VERSION = 1;
/** Well over what a run writes. */
const MOST_BYTES = 2 ** 28;

const schema = z.object({
  version: z.literal(VERSION, `this release reads version ${VERSION} only`),
  /** Those of the model's template, which ties the file to it. */
  hashes: z.array(z.int()),
  pairs: z.array(z.tuple([z.string(), z.string()])),
});

/** Without `pairs`, it removes those of an earlier run. */
export function writeExamples(folder: string, { template }: BltConfig, pairs?: TextPair[]): void {
  const path = join(folder, EXAMPLES_FILE);
  if (!pairs) {
    rmSync(path, { force: true });
    return;
  }
  const stored = {
    version: VERSION,
    hashes: template?.exampleHashes ?? [],
    pairs: pairs.map(({ prompt, completion }) => [prompt, completion]),
  };
  writeFileSync(`${path}.part`, gzipSync(JSON.stringify(stored)));
  renameSync(`${path}.part`, path);
}

/** @internal The examples that the model in a training folder has learnt, or a sample if they are many. Undefined if it holds none of this model's. */
export function readTrainingExamples(folder: string, { template }: BltConfig): TextPair[] | undefined {
  const path = join(folder, EXAMPLES_FILE);
  let stored: unknown;
  try {
    stored = JSON.parse(gunzipSync(readFileSync(path), { maxOutputLength: MOST_BYTES }).toString());
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(String((error as NodeJS.ErrnoException).code))) return undefined;
    throw new InputError(`${path} cannot be read: ${messageOf(error)}`, { cause: error });
  }
  const { hashes, pairs } = validate(schema, stored, path);
  if (!isDeepStrictEqual(hashes, template?.exampleHashes ?? [])) return undefined;
  return pairs.map(([prompt, completion]) => ({ prompt, completion }));
}
