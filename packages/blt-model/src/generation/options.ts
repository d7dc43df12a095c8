// The library's options for generation, and the settings of the loop that they stand for.
import { encode, Random, refuseUnknownOptions, validate } from '@entropy-moe/core';
import { z } from 'zod';
import type { BltConfig } from '../config.js';
import { defaultMaxBytes, defaultTemperature } from './defaults.js';
import type { DecodeSettings, LogitProcessor } from './loop.js';
import type { Sampling } from './sampling.js';

export interface GenerateOptions extends Partial<Omit<Sampling, 'inTurn'>> {
  /** 1 unless given. A model with a template takes the likeliest bytes unless this, `topK` or `topP` is given. */
  temperature?: number;
  /** The text ends before the first of these. */
  stop?: string | string[];
  /** Unless given, 256 for a text, and for an answer well over the longest that the model was trained on. */
  maxBytes?: number;
  /** The same seed gives the same text. Without one, each call differs. */
  seed?: number;
  /** Run in order before each byte is chosen. */
  logitProcessors?: LogitProcessor[];
  /** Once it aborts, generation stops and throws its reason. */
  signal?: AbortSignal;
  /** Sees each byte as it is made. Generation waits for it. */
  onByte?: (generated: GeneratedByte) => void | Promise<void>;
  /**
   * Told at once of a prompt far longer than those in training. The functions that give no `finishReason` also tell it
   * of an answer that was cut, and for them it is `console.warn` unless given.
   */
  onWarning?: (message: string) => void;
}

export interface GeneratedByte {
  byte: number;
  /** The characters that this byte completes: empty in the middle of one, U+FFFD for invalid UTF-8. */
  text: string;
  /** [V]: the model's log-probability of every id at this step, before processors, temperature and cuts. */
  logProbs: Float32Array;
}

const callback = z.custom<() => void>((value) => typeof value === 'function', 'must be a function');

const schema = z.object({
  maxBytes: z.int().nonnegative().optional(),
  seed: z.int().default(() => Math.floor(Math.random() * 2 ** 32)),
  stop: z.union([z.string().min(1), z.array(z.string().min(1))], 'must be text that is not empty').default([]),
  temperature: z.number().nonnegative().optional(),
  topK: z.int().nonnegative().default(0),
  topP: z.number().positive().max(1).default(1),
  stopAtEos: z.boolean().default(true),
  logitProcessors: z.array(callback).optional(),
  signal: z.custom<AbortSignal>((value) => 'throwIfAborted' in Object(value), 'must be an AbortSignal').optional(),
  onByte: callback.optional(),
  onWarning: callback.optional(),
});

export function decodeSettings(config: BltConfig, options: GenerateOptions): DecodeSettings {
  refuseUnknownOptions(options, Object.keys(schema.shape), 'Generation options');
  const chosen = validate(schema, options, 'Generation options');
  const { topK, topP, stopAtEos, logitProcessors, signal } = chosen;
  const temperature = chosen.temperature ?? defaultTemperature('library', config, topK > 0 || topP < 1);
  return {
    maxBytes: chosen.maxBytes ?? defaultMaxBytes(config, stopAtEos),
    sampling: { temperature, topK, topP, stopAtEos, inTurn: Boolean(config.template) },
    random: new Random(chosen.seed, 'sample'),
    stops: [chosen.stop].flat().map((text) => encode(text, { bos: false })),
    logitProcessors,
    signal,
  };
}
