import {
  BYTE_OFFSET,
  EOS,
  encode,
  Random,
  refuseUnknownOptions,
  type Text,
  toBytes,
  validate,
} from '@entropy-moe/core';
import { z } from 'zod';
import type { BltModel } from './model.js';
import { requireModel } from './require-model.js';
import { logSoftmax, type Sampling, sampleId } from './sampling.js';
import { lastLogits } from './score.js';
import { Session } from './session.js';

export interface GenerateOptions extends Partial<Sampling> {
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

const optionsSchema = z.object({
  maxBytes: z.int().nonnegative().default(256),
  seed: z.int().default(() => Math.floor(Math.random() * 2 ** 32)),
  temperature: z.number().nonnegative().default(1),
  topK: z.int().nonnegative().default(0),
  topP: z.number().positive().max(1).default(1),
  stopAtEos: z.boolean().default(true),
});

/** Continues a prompt byte by byte, at a steady cost per byte. Leaving the loop early frees the caches. */
export async function* generateStream(
  model: BltModel,
  prompt: Text,
  options: GenerateOptions = {},
): AsyncGenerator<GeneratedByte> {
  requireModel(model, 'Generation');
  refuseUnknownOptions(options, Object.keys(optionsSchema.shape), 'Generation options');
  const { maxBytes, seed, ...sampling } = validate(optionsSchema, options, 'Generation options');
  const random = new Random(seed, 'sample');
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  // A prompt given as bytes may stop inside a character.
  decoder.decode(toBytes(prompt), { stream: true });
  const session = new Session(model);
  try {
    let ids = encode(prompt);
    for (let made = 0; made < maxBytes; made++) {
      const logProbs = logSoftmax(await lastLogits(session, ids));
      const id = sampleId(logProbs, sampling, random);
      if (id === EOS) return;
      const byte = id - BYTE_OFFSET;
      yield { byte, text: decoder.decode(Uint8Array.of(byte), { stream: true }), logProbs };
      ids = Int32Array.of(id);
    }
  } finally {
    session.dispose();
  }
}

/** The continuation of a prompt. A character that `maxBytes` cuts short is left out. */
export async function generate(model: BltModel, prompt: Text, options: GenerateOptions = {}): Promise<string> {
  let result = '';
  for await (const { text } of generateStream(model, prompt, options)) result += text;
  return result;
}
