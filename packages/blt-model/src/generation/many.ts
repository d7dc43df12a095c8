// Many prompts, decoded together and answered in order.
import { InputError, kindOf, sum } from '@entropy-moe/core';
import type { BltConfig } from '../config.js';
import { MOST_IN_PASS, MOST_TOGETHER } from '../decoding/batcher.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import type { Prompt } from '../template.js';
import { type Completion, complete, completeWithWarnings } from './generate.js';
import { decodeSettings, type GenerateOptions } from './options.js';

type Prompts = Iterable<Prompt> | AsyncIterable<Prompt>;

/** Beyond `MOST_TOGETHER` sequences, their caches may take so many bytes in all. */
const CACHE_BYTES = 2 ** 27;

/** @internal How many prompts keep a model busy. Under `labels`, a prompt holds no cache, and a pass takes many. */
export function answersInHand({ template, entropyModel, encoder, global, decoder, contextBytes }: BltConfig): number {
  if (template?.spelling?.kind === 'labels') return 128;
  const stacks = [entropyModel, encoder, global, decoder];
  const each = sum(stacks.map(({ layers, width, window }) => 8 * layers * width * (window ?? contextBytes)));
  return Math.max(MOST_TOGETHER, Math.min(MOST_IN_PASS, Math.floor(CACHE_BYTES / each)));
}

/** Prompts are read no further ahead of the caller, which bounds the memory. Reading goes on once half have been taken. */
const MOST_AHEAD = 512;

/** One loop waits here until another has changed something. */
class Gate {
  open = (): void => undefined;

  async until(holds: () => boolean): Promise<void> {
    while (!holds()) {
      await new Promise<void>((resolve) => {
        this.open = resolve;
      });
    }
  }
}

const isStream = (prompts: unknown): boolean =>
  typeof prompts === 'object' &&
  prompts !== null &&
  !ArrayBuffer.isView(prompts) &&
  (Symbol.iterator in prompts || Symbol.asyncIterator in prompts);

async function* inOrder(
  caller: string,
  completeOne: typeof completeWithWarnings,
  model: BltModel,
  prompts: Prompts,
  options: GenerateOptions,
): AsyncGenerator<Completion> {
  requireModel(model, caller);
  if (!isStream(prompts)) throw new InputError(`${caller} needs a list of prompts, but got ${kindOf(prompts)}.`);
  const { signal, constraint } = await decodeSettings(model.config, options);
  signal?.throwIfAborted();
  const stop = new AbortController();
  const each = {
    ...options,
    choices: undefined,
    regex: undefined,
    jsonSchema: undefined,
    constraint,
    signal: stop.signal,
  };
  /** Failures surface when their turn comes, that of reading too. */
  const results: Promise<Completion>[] = [];
  const [reader, taker] = [new Gate(), new Gate()];
  let [running, hasReadAll] = [0, false];

  function add(result: Promise<Completion>): void {
    running++;
    const makeRoom = (): void => {
      running--;
      reader.open();
    };
    results.push(result);
    result.then(makeRoom, makeRoom);
    taker.open();
  }

  async function read(): Promise<void> {
    const lanes = answersInHand(model.config);
    let { seed } = options;
    for await (const prompt of prompts) {
      if (results.length >= MOST_AHEAD)
        await reader.until(() => stop.signal.aborted || results.length <= MOST_AHEAD / 2);
      await reader.until(() => stop.signal.aborted || running < lanes);
      if (stop.signal.aborted) return;
      add(completeOne(model, prompt, { ...each, seed: seed === undefined ? undefined : seed++ }));
    }
  }

  function end(): void {
    stop.abort(signal?.reason);
    for (const gate of [reader, taker]) gate.open();
  }

  signal?.addEventListener('abort', end);
  // It is never waited for, since the next prompt may never come.
  read()
    .catch((error) => add(Promise.reject(error)))
    .finally(() => {
      hasReadAll = true;
      taker.open();
    });
  try {
    for (;;) {
      await taker.until(() => stop.signal.aborted || hasReadAll || results.length > 0);
      signal?.throwIfAborted();
      const result = results.shift();
      if (!result) return;
      reader.open();
      yield await result;
    }
  } finally {
    signal?.removeEventListener('abort', end);
    end();
    await Promise.allSettled(results);
  }
}

/**
 * What `complete` gives for each prompt of a list or a stream, decoded together and yielded in order, each as soon as it
 * is there. Prompt i gets `seed + i`, so it continues as it would alone with that seed.
 */
export function completeBatch(
  model: BltModel,
  prompts: Prompts,
  options: GenerateOptions = {},
): AsyncGenerator<Completion> {
  return inOrder('completeBatch', complete, model, prompts, options);
}

/** The bytes that `completeBatch` gives. */
export async function* generateBatch(
  model: BltModel,
  prompts: Prompts,
  options: GenerateOptions = {},
): AsyncGenerator<Uint8Array> {
  for await (const { bytes } of inOrder('generateBatch', completeWithWarnings, model, prompts, options)) yield bytes;
}
