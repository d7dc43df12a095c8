// Many prompts, decoded together and answered in order.
import { InputError, kindOf } from '@entropy-moe/core';
import { MOST_TOGETHER } from '../decoding/batcher.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import type { Prompt } from '../template.js';
import { type Completion, complete, completeWithWarnings } from './generate.js';
import { decodeSettings, type GenerateOptions } from './options.js';

async function* inOrder(
  caller: string,
  completeOne: typeof completeWithWarnings,
  model: BltModel,
  prompts: Prompt[],
  options: GenerateOptions,
): AsyncGenerator<Completion> {
  requireModel(model, caller);
  if (!Array.isArray(prompts)) throw new InputError(`${caller} needs a list of prompts, but got ${kindOf(prompts)}.`);
  const { signal, constraint } = await decodeSettings(model.config, options);
  const compiled = { choices: undefined, regex: undefined, jsonSchema: undefined, constraint };
  signal?.throwIfAborted();
  const results: Promise<Completion>[] = [];
  const stop = new AbortController();
  const passOn = (): void => stop.abort(signal?.reason);
  signal?.addEventListener('abort', passOn);

  /** Each prompt that ends makes room for the next. Failures surface when their turn comes. */
  function startNext(): void {
    const index = results.length;
    if (stop.signal.aborted || index === prompts.length) return;
    const seed = options.seed === undefined ? undefined : options.seed + index;
    const result = completeOne(model, prompts[index], { ...options, ...compiled, seed, signal: stop.signal });
    results.push(result);
    result.then(startNext, () => undefined);
  }

  for (let lane = 0; lane < MOST_TOGETHER; lane++) startNext();
  try {
    for (const result of results) {
      yield await result;
      signal?.throwIfAborted();
    }
  } finally {
    signal?.removeEventListener('abort', passOn);
    stop.abort();
    await Promise.allSettled(results);
  }
}

/**
 * What `complete` gives for each of several prompts, decoded together and yielded in order. Prompt i gets `seed + i`,
 * so it continues as it would alone with that seed.
 */
export function completeBatch(
  model: BltModel,
  prompts: Prompt[],
  options: GenerateOptions = {},
): AsyncGenerator<Completion> {
  return inOrder('completeBatch', complete, model, prompts, options);
}

/** The bytes that `completeBatch` gives. */
export async function* generateBatch(
  model: BltModel,
  prompts: Prompt[],
  options: GenerateOptions = {},
): AsyncGenerator<Uint8Array> {
  for await (const { bytes } of inOrder('generateBatch', completeWithWarnings, model, prompts, options)) yield bytes;
}
