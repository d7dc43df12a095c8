// The library's options for generation, and the settings of the loop that they stand for.
import type { Constraint, ConstraintOptions } from '@entropy-moe/constraints';
import { encode, InputError, Random, refuseUnknownOptions, validate } from '@entropy-moe/core';
import * as z from 'zod/mini';
import type { BltConfig } from '../config.js';
import { defaultMaxBytes, defaultTemperature } from './defaults.js';
import type { Sampling } from './sampling.js';
import { checkSettings, type DecodeSettings, type LogitProcessor } from './settings.js';

/** The options of `generate`, `complete` and `ask`. */
export interface GenerateOptions extends Partial<Omit<Sampling, 'inTurn'>>, ConstraintOptions {
  /** 1 unless given. A model with a template takes the likeliest bytes unless this, `topK` or `topP` is given. */
  temperature?: number;
  /** The text ends before the first of these. */
  stop?: string | string[];
  /** Unless given, 256 for a text, and for an answer well over the longest that the model was trained on. */
  maxBytes?: number;
  /** The same seed gives the same text. Without one, each call differs. */
  seed?: number;
  /** In place of `choices`, `regex` or `jsonSchema`: what `compileConstraint` has made of one. */
  constraint?: Constraint;
  /** Search for so many different answers, up to 1,000. `complete` lists them, and the text is the likeliest. */
  best?: number;
  /** From 0 to 1. An answer whose confidence is lower is withheld, and the text is empty. */
  minConfidence?: number;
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

/** One byte of a text as it is generated. */
export interface GeneratedByte {
  byte: number;
  /** The characters that this byte completes: empty in the middle of one, U+FFFD for invalid UTF-8. */
  text: string;
  /** [V]: the model's log-probability of every id at this step, before processors, temperature and cuts. */
  logProbs: Float32Array;
}

const callback = z.custom<() => void>((value) => typeof value === 'function', 'must be a function');

const schema = z.object({
  maxBytes: z.optional(z.int().check(z.nonnegative())),
  seed: z._default(z.int(), () => Math.floor(Math.random() * 2 ** 32)),
  stop: z._default(
    z.union(
      [z.string().check(z.minLength(1)), z.array(z.string().check(z.minLength(1)))],
      'must be text that is not empty',
    ),
    [],
  ),
  temperature: z.optional(z.number().check(z.nonnegative())),
  topK: z._default(z.int().check(z.nonnegative()), 0),
  topP: z._default(z.number().check(z.positive(), z.maximum(1)), 1),
  stopAtEos: z._default(z.boolean(), true),
  choices: z.optional(z.unknown()),
  regex: z.optional(z.unknown()),
  jsonSchema: z.optional(z.unknown()),
  constraint: z.optional(z.custom<Constraint>((value) => 'start' in Object(value), 'must come from compileConstraint')),
  best: z.optional(z.int().check(z.positive(), z.maximum(1000))),
  minConfidence: z.optional(z.number().check(z.minimum(0), z.maximum(1))),
  logitProcessors: z.optional(z.array(callback)),
  signal: z.optional(z.custom<AbortSignal>((value) => 'throwIfAborted' in Object(value), 'must be an AbortSignal')),
  onByte: z.optional(callback),
  onWarning: z.optional(callback),
});

/** The parsers are loaded only for a caller that needs them, which keeps them out of most pages. */
async function constraintIn({
  choices,
  regex,
  jsonSchema,
  constraint,
}: GenerateOptions): Promise<Constraint | undefined> {
  if ([choices, regex, jsonSchema].every((form) => form === undefined)) return constraint;
  if (constraint) throw new InputError('Give either constraint, or one of choices, regex and jsonSchema.');
  return (await import('@entropy-moe/constraints')).compileConstraint({ choices, regex, jsonSchema });
}

export async function decodeSettings(config: BltConfig, options: GenerateOptions): Promise<DecodeSettings> {
  refuseUnknownOptions(options, Object.keys(schema.shape), 'Generation options');
  const chosen = validate(schema, options, 'Generation options');
  const { topK, topP, stopAtEos, logitProcessors, signal, best, minConfidence } = chosen;
  const constraint = await constraintIn(options);
  const temperature = chosen.temperature ?? (best ? 0 : defaultTemperature('library', config, topK > 0 || topP < 1));
  const settings = {
    maxBytes: chosen.maxBytes ?? defaultMaxBytes(config, stopAtEos) + (constraint?.start.shortest ?? 0),
    sampling: { temperature, topK, topP, stopAtEos, inTurn: Boolean(config.template) },
    random: new Random(chosen.seed, 'sample'),
    stops: [chosen.stop].flat().map((text) => encode(text, { bos: false })),
    ...{ logitProcessors, signal, constraint, best, minConfidence },
  };
  checkSettings(config, settings);
  return settings;
}
