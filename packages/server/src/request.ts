// The body of POST /v1/completions.
import type { Sampling } from '@entropy-moe/blt-model';
import { encode, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { HttpError } from './http.js';
import { idsSchema } from './tokens.js';

export interface Limits {
  /** Bytes in a request's body. */
  maxBodyBytes: number;
  /** Tokens in one prompt and its completion. */
  maxLength: number;
  /** Completions that are decoded together, and so also the requests that are answered at once. */
  maxBatch: number;
  /** Requests that may wait behind those. */
  maxQueue: number;
}

export interface CompletionRequest {
  prompts: Int32Array[];
  /** Completions per prompt. */
  n: number;
  maxTokens: number;
  sampling: Sampling;
  seed: number;
  stops: Int32Array[];
  echo: boolean;
  /** How many alternatives to list beside each token; null for no log-probabilities at all. */
  logprobs: number | null;
  stream: boolean;
  streamUsage: boolean;
}

const DEFAULT_MAX_TOKENS = 256;
/** What clients of llama.cpp and vLLM send for no `seed` or no `top_k`. */
const UNSET = -1;
const MAX_CHOICES = 1024;
/** Bounds the memory of one answer: all prompts and completions together may be this many times `maxLength`. */
const MAX_FULL_LENGTHS = 32;

const stop = z.string().min(1).max(1024);
const unsupported = (neutral: z.ZodType): z.ZodType =>
  z
    .unknown()
    .refine((value) => neutral.nullable().safeParse(value).success, 'is not supported')
    .optional();

const schema = z.strictObject({
  // There is one model, so any name will do.
  model: z.string().nullish(),
  prompt: z.union([z.string(), z.array(z.string()).min(1), idsSchema.min(1), z.array(idsSchema).min(1)], {
    error: 'must be a string, a list of token ids from 0 to 259, or a list of either',
  }),
  max_tokens: z.int().nonnegative().nullish(),
  // lm-evaluation-harness passes on a task's own settings, which have transformers' names, beside its `max_tokens`.
  max_new_tokens: z.int().nonnegative().nullish(),
  temperature: z.number().nonnegative().nullish(),
  top_p: z.number().min(0).max(1).nullish(),
  top_k: z.int().min(UNSET).nullish(),
  n: z.int().positive().nullish(),
  seed: z.int().nullish(),
  stop: z.union([stop, z.array(stop).max(64)], { error: 'must be 1 to 64 non-empty strings' }).nullish(),
  echo: z.boolean().nullish(),
  logprobs: z.int().min(0).max(20).nullish(),
  stream: z.boolean().nullish(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).nullish(),
  ignore_eos: z.boolean().nullish(),
  user: z.string().nullish(),
  best_of: unsupported(z.literal(1)),
  num_beams: unsupported(z.literal(1)),
  repetition_penalty: unsupported(z.literal(1)),
  frequency_penalty: unsupported(z.literal(0)),
  presence_penalty: unsupported(z.literal(0)),
  logit_bias: unsupported(z.strictObject({})),
  suffix: unsupported(z.literal('')),
});

function promptsOf(prompt: z.infer<typeof schema>['prompt']): (string | number[])[] {
  const single = typeof prompt === 'string' || typeof prompt[0] === 'number';
  return (single ? [prompt] : prompt) as (string | number[])[];
}

const ifSet = (value?: number | null): number | null | undefined => (value === UNSET ? undefined : value);

function tooLong(problem: string): HttpError {
  return new HttpError(400, 'context_length_exceeded', `${problem} A token is one byte.`);
}

export function parseCompletionRequest(body: unknown, { maxLength }: Limits): CompletionRequest {
  const fields = validate(schema, body, 'Request');
  const given = promptsOf(fields.prompt);
  const n = fields.n ?? 1;
  if (given.length * n > MAX_CHOICES) {
    throw new HttpError(400, 'too_many_choices', `A request may ask for up to ${MAX_CHOICES} completions. Split it.`);
  }
  const prompts = given.map((one) => (typeof one === 'string' ? encode(one, { bos: false }) : Int32Array.from(one)));
  const longest = Math.max(...prompts.map(({ length }) => length));
  const maxTokens =
    fields.max_new_tokens ?? fields.max_tokens ?? Math.max(0, Math.min(DEFAULT_MAX_TOKENS, maxLength - longest));
  if (longest + maxTokens > maxLength) {
    const problem = `A prompt of ${longest} tokens and max_tokens of ${maxTokens} exceed the limit of ${maxLength}.`;
    throw tooLong(`${problem} Shorten them, or start the server with a larger --max-length.`);
  }
  const total = n * prompts.reduce((sum, { length }) => sum + length + maxTokens, 0);
  if (total > MAX_FULL_LENGTHS * maxLength) {
    throw tooLong(
      `The request has ${total} tokens in all, and the limit is ${MAX_FULL_LENGTHS * maxLength}. Split it.`,
    );
  }
  return {
    prompts,
    n,
    maxTokens,
    sampling: {
      temperature: fields.temperature ?? 1,
      topK: ifSet(fields.top_k) ?? 0,
      topP: fields.top_p ?? 1,
      stopAtEos: !fields.ignore_eos,
    },
    seed: ifSet(fields.seed) ?? Math.floor(Math.random() * 2 ** 32),
    stops: [fields.stop ?? []].flat().map((text) => encode(text, { bos: false })),
    echo: fields.echo ?? false,
    logprobs: fields.logprobs ?? null,
    stream: fields.stream ?? false,
    streamUsage: fields.stream_options?.include_usage ?? false,
  };
}
