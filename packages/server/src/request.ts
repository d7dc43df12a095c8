// The bodies of POST /v1/completions and /v1/chat/completions.
import { applyTemplate, type Sampling, type Template } from '@entropy-moe/blt-model';
import { encode, type Message, validate } from '@entropy-moe/core';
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

const shared = z.strictObject({
  // There is one model, so any name will do.
  model: z.string().nullish(),
  max_tokens: z.int().nonnegative().nullish(),
  // lm-evaluation-harness passes on a task's own settings, which have transformers' names, beside its `max_tokens`.
  max_new_tokens: z.int().nonnegative().nullish(),
  temperature: z.number().nonnegative().nullish(),
  top_p: z.number().min(0).max(1).nullish(),
  top_k: z.int().min(UNSET).nullish(),
  n: z.int().positive().nullish(),
  seed: z.int().nullish(),
  stop: z.union([stop, z.array(stop).max(64)], { error: 'must be 1 to 64 non-empty strings' }).nullish(),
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
});

const schema = shared.extend({
  prompt: z.union([z.string(), z.array(z.string()).min(1), idsSchema.min(1), z.array(idsSchema).min(1)], {
    error: 'must be a string, a list of token ids from 0 to 259, or a list of either',
  }),
  echo: z.boolean().nullish(),
  logprobs: z.int().min(0).max(20).nullish(),
  suffix: unsupported(z.literal('')),
});

const messageSchema = z.object({
  role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
  content: z.union([z.string(), z.array(z.object({ type: z.literal('text'), text: z.string() }))], {
    error: 'must be a string or a list of text parts',
  }),
});

const chatSchema = shared.extend({
  messages: z.array(messageSchema).min(1),
  max_completion_tokens: z.int().nonnegative().nullish(),
  logprobs: unsupported(z.literal(false)),
  tools: unsupported(z.tuple([])),
  tool_choice: unsupported(z.enum(['none', 'auto'])),
  response_format: unsupported(z.strictObject({ type: z.literal('text') })),
  store: unsupported(z.literal(false)),
});

function promptsOf(prompt: z.infer<typeof schema>['prompt']): (string | number[])[] {
  const single = typeof prompt === 'string' || typeof prompt[0] === 'number';
  return (single ? [prompt] : prompt) as (string | number[])[];
}

const ifSet = (value?: number | null): number | null | undefined => (value === UNSET ? undefined : value);

function tooLong(problem: string): HttpError {
  return new HttpError(400, 'context_length_exceeded', `${problem} A token is one byte.`);
}

/** With `inTurn`, the prompts end where an assistant's turn begins. */
function requestOf(
  fields: z.infer<typeof shared>,
  prompts: Int32Array[],
  inTurn: boolean,
  { maxLength }: Limits,
): CompletionRequest {
  const n = fields.n ?? 1;
  if (prompts.length * n > MAX_CHOICES) {
    throw new HttpError(400, 'too_many_choices', `A request may ask for up to ${MAX_CHOICES} completions. Split it.`);
  }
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
      temperature: fields.temperature ?? (inTurn && n === 1 && fields.top_k == null && fields.top_p == null ? 0 : 1),
      topK: ifSet(fields.top_k) ?? 0,
      topP: fields.top_p ?? 1,
      stopAtEos: !fields.ignore_eos,
      inTurn,
    },
    seed: ifSet(fields.seed) ?? Math.floor(Math.random() * 2 ** 32),
    stops: [fields.stop ?? []].flat().map((text) => encode(text, { bos: false })),
    echo: false,
    logprobs: null,
    stream: fields.stream ?? false,
    streamUsage: fields.stream_options?.include_usage ?? false,
  };
}

/** A template is applied to prompts that are strings, unless they are to be echoed. */
export function parseCompletionRequest(body: unknown, limits: Limits, template?: Template): CompletionRequest {
  const fields = validate(schema, body, 'Request');
  const given = promptsOf(fields.prompt);
  const applied = typeof given[0] === 'string' && !fields.echo ? template : undefined;
  const idsOf = (text: string): Int32Array => (applied ? applyTemplate(applied, text) : encode(text, { bos: false }));
  const prompts = given.map((one) => (typeof one === 'string' ? idsOf(one) : Int32Array.from(one)));
  return {
    ...requestOf(fields, prompts, Boolean(applied), limits),
    echo: fields.echo ?? false,
    logprobs: fields.logprobs ?? null,
  };
}

export function parseChatRequest(body: unknown, limits: Limits, template?: Template): CompletionRequest {
  if (!template) {
    throw new HttpError(
      404,
      'no_template',
      'This model was trained on plain text, not on chats or pairs. Use /v1/completions.',
    );
  }
  const fields = validate(chatSchema, body, 'Request');
  const messages = fields.messages.map(
    ({ role, content }): Message => ({
      role: role === 'developer' ? 'system' : role,
      content: typeof content === 'string' ? content : content.map(({ text }) => text).join(''),
    }),
  );
  const length = { max_tokens: fields.max_completion_tokens ?? fields.max_tokens };
  return requestOf({ ...fields, ...length }, [applyTemplate(template, messages)], true, limits);
}
