import {
  BYTE_OFFSET,
  encode,
  InputError,
  kindOf,
  Random,
  refuseUnknownOptions,
  type Text,
  toBytes,
  validate,
} from '@entropy-moe/core';
import { z } from 'zod';
import { MOST_TOGETHER } from '../decoding/batcher.js';
import { Session } from '../decoding/session.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import { applyTemplate, isChat, type Prompt } from '../template.js';
import { logSoftmax, type Sampling, sampleId } from './sampling.js';
import { StopFilter } from './stops.js';

export interface GenerateOptions extends Partial<Omit<Sampling, 'inTurn'>> {
  /** 1 unless given. A model with a template takes the likeliest bytes unless this, `topK` or `topP` is given. */
  temperature?: number;
  /** The text ends before the first of these. */
  stop?: string | string[];
  /** 256 unless given. */
  maxBytes?: number;
  /** The same seed gives the same text. Without one, each call differs. */
  seed?: number;
}

export interface GeneratedByte {
  byte: number;
  /** The characters that this byte completes: empty in the middle of one, U+FFFD for invalid UTF-8. */
  text: string;
  /** [V]: the model's log-probability of every id at this step, before temperature and cuts. */
  logProbs: Float32Array;
}

const ASCII = 0x80;
const STREAM = { stream: true };

const optionsSchema = z.object({
  maxBytes: z.int().nonnegative().default(256),
  seed: z.int().default(() => Math.floor(Math.random() * 2 ** 32)),
  stop: z.union([z.string().min(1), z.array(z.string().min(1))], 'must be text that is not empty').default([]),
  temperature: z.number().nonnegative().optional(),
  topK: z.int().nonnegative().default(0),
  topP: z.number().positive().max(1).default(1),
  stopAtEos: z.boolean().default(true),
});

/**
 * Continues a prompt byte by byte, at a steady cost per byte. Leaving the loop early frees the caches.
 * Streams of one model that are read at the same time are decoded together.
 * A model that was trained on pairs or chats answers the prompt instead, which may then be a list of messages.
 */
export async function* generateStream(
  model: BltModel,
  prompt: Prompt,
  options: GenerateOptions = {},
): AsyncGenerator<GeneratedByte> {
  requireModel(model, 'Generation');
  refuseUnknownOptions(options, Object.keys(optionsSchema.shape), 'Generation options');
  const { maxBytes, seed, stop, ...chosen } = validate(optionsSchema, options, 'Generation options');
  const { template } = model.config;
  if (!template && isChat(prompt)) {
    throw new InputError(
      'This model was trained on plain text, so its prompt must be a text and not a list of messages.',
    );
  }
  const greedy = template && chosen.topK === 0 && chosen.topP === 1;
  const sampling = { ...chosen, temperature: chosen.temperature ?? (greedy ? 0 : 1), inTurn: Boolean(template) };
  const stops = [stop].flat().map((text) => encode(text, { bos: false }));
  const filter = stops.length > 0 ? new StopFilter<GeneratedByte>(stops) : undefined;
  const random = new Random(seed, 'sample');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  // A prompt given as bytes may stop inside a character.
  if (!template) decoder.decode(toBytes(prompt as Text), STREAM);
  // Between characters, an ASCII byte needs no decoder, which is slow.
  let between = false;
  const session = new Session(model);
  try {
    let ids: Int32Array | number = template ? applyTemplate(template, prompt) : encode(prompt as Text);
    for (let made = 0; made < maxBytes; made++) {
      const logProbs = logSoftmax(await session.next(ids));
      const id = sampleId(logProbs, sampling, random);
      if (id < BYTE_OFFSET) break;
      const byte = id - BYTE_OFFSET;
      const text = byte < ASCII && between ? String.fromCharCode(byte) : decoder.decode(Uint8Array.of(byte), STREAM);
      between = byte < ASCII;
      const generated = { byte, text, logProbs };
      if (!filter) yield generated;
      else if (filter.push(id, generated)) break;
      else yield* filter.release();
      ids = id;
    }
    if (filter) yield* filter.release(true);
  } finally {
    session.dispose();
  }
}

/** The continuation of a prompt. A character that `maxBytes` cuts short is left out. */
export async function generate(model: BltModel, prompt: Prompt, options: GenerateOptions = {}): Promise<string> {
  let result = '';
  for await (const { text } of generateStream(model, prompt, options)) result += text;
  return result;
}

/**
 * The continuations of several prompts, decoded together and yielded in order, as bytes. Prompt i gets `seed + i`,
 * so it continues as it would alone with that seed.
 */
export async function* generateBatch(
  model: BltModel,
  prompts: Prompt[],
  options: GenerateOptions = {},
): AsyncGenerator<Uint8Array> {
  requireModel(model, 'generateBatch');
  if (!Array.isArray(prompts))
    throw new InputError(`generateBatch needs a list of prompts, but got ${kindOf(prompts)}.`);
  const results: Promise<Uint8Array>[] = [];
  let stopped = false;

  async function continueOne(index: number): Promise<Uint8Array> {
    const seed = options.seed === undefined ? undefined : options.seed + index;
    const bytes: number[] = [];
    for await (const { byte } of generateStream(model, prompts[index], { ...options, seed })) {
      if (stopped) break;
      bytes.push(byte);
    }
    return Uint8Array.from(bytes);
  }

  /** Each prompt that ends makes room for the next. Failures surface when their turn comes. */
  function startNext(): void {
    if (stopped || results.length === prompts.length) return;
    const result = continueOne(results.length);
    results.push(result);
    result.then(startNext, () => undefined);
  }

  for (let lane = 0; lane < MOST_TOGETHER; lane++) startNext();
  try {
    for (const result of results) yield await result;
  } finally {
    stopped = true;
    await Promise.allSettled(results);
  }
}
