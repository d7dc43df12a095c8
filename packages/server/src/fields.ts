// The fields of POST /v1/completions and /v1/chat/completions.
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { listOf } from './checks.js';
import { isIds } from './tokens.js';

/** What clients of llama.cpp and vLLM send for no `seed` or no `top_k`. */
export const UNSET = -1;

/** A field that cannot change an answer. */
const ignored = z.unknown().optional();

/** A field that is honoured only with a value that asks for nothing. */
const unsupported = (...neutral: unknown[]): z.ZodType =>
  z
    .unknown()
    .refine((value) => neutral.some((one) => value === one || isDeepStrictEqual(value, one)), 'is not supported')
    .optional();

const count = z.int().nonnegative().optional();
const stop = z.string().min(1).max(1024);

const schema = z.custom<object | boolean>((value) => ['object', 'boolean'].includes(typeof value), 'must be a schema');

/** The last two are ours. llama.cpp's clients give `json_object` a schema. */
const responseFormat = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('text') }),
  z.strictObject({ type: z.literal('json_object'), schema: schema.optional() }),
  z.strictObject({ type: z.literal('json_schema'), json_schema: z.object({ schema }) }),
  z.strictObject({ type: z.literal('regex'), pattern: z.string() }),
  z.strictObject({ type: z.literal('choices'), choices: listOf(z.string()) }),
]);

/** Each of the best answers keeps two sequences in memory. */
const MOST_BEST = 32;

const shared = z.object({
  max_tokens: count,
  max_completion_tokens: count,
  // lm-evaluation-harness passes on a task's own settings, which have transformers' names, beside its `max_tokens`.
  max_new_tokens: count,
  temperature: z.number().nonnegative().optional(),
  top_p: z.number().min(0).max(1).optional(),
  top_k: z.int().min(UNSET).optional(),
  n: z.int().positive().optional(),
  seed: z.int().optional(),
  stop: z.union([stop, listOf(stop, 64)], { error: 'must be 1 to 64 non-empty strings' }).optional(),
  stream: z.boolean().optional(),
  stream_options: z.object({ include_usage: z.boolean().nullish() }).optional(),
  ignore_eos: z.boolean().optional(),
  response_format: responseFormat.optional(),
  best: z.int().positive().max(MOST_BEST).optional(),
  min_confidence: z.number().min(0).max(1).optional(),

  // There is one model, so any name will do.
  model: ignored,
  user: ignored,
  metadata: ignored,
  store: ignored,
  service_tier: ignored,
  safety_identifier: ignored,
  prompt_cache_key: ignored,
  prompt_cache_options: ignored,
  prompt_cache_retention: ignored,
  parallel_tool_calls: ignored,
  prediction: ignored,

  best_of: unsupported(1),
  num_beams: unsupported(1),
  repetition_penalty: unsupported(1),
  frequency_penalty: unsupported(0),
  presence_penalty: unsupported(0),
  logit_bias: unsupported({}),
  top_logprobs: unsupported(0),
  tools: unsupported([]),
  tool_choice: unsupported('none', 'auto'),
  functions: unsupported([]),
  function_call: unsupported('none', 'auto'),
  modalities: unsupported(['text'], []),
  reasoning_effort: unsupported('none'),
  verbosity: unsupported('medium'),
  audio: unsupported(),
  moderation: unsupported(),
  web_search_options: unsupported(),
});

export type SharedFields = z.output<typeof shared>;

type Prompt = string | number[];

const isString = (value: unknown): value is string => typeof value === 'string';

/** The prompts of a request, or undefined if the field has none of its four forms. */
function asPrompts(prompt: unknown): Prompt[] | undefined {
  if (isString(prompt)) return [prompt];
  if (!Array.isArray(prompt) || prompt.length === 0) return undefined;
  if (isIds(prompt)) return [prompt];
  return prompt.every(isString) || prompt.every(isIds) ? prompt : undefined;
}

export const completionFields = shared.extend({
  prompt: z.preprocess(
    asPrompts,
    z.custom<Prompt[]>(Array.isArray, 'must be a string, a list of token ids from 0 to 259, or a list of either'),
  ),
  echo: z.boolean().optional(),
  logprobs: z.int().min(0).max(20).optional(),
  suffix: unsupported(''),
});

const message = z
  .object({
    role: z.enum(['system', 'developer', 'user', 'assistant', 'tool']),
    content: z
      .union([z.string(), listOf(z.object({ type: z.literal('text'), text: z.string() }))], {
        error: 'must be a string or a list of text parts',
      })
      .nullish(),
    tool_calls: ignored,
    function_call: ignored,
  })
  .superRefine(({ role, content, ...calls }, context) => {
    // OpenAI's clients give an earlier answer without text a content of null.
    if (content != null) return;
    const call = Object.entries(calls).find(([, value]) => value != null && !isDeepStrictEqual(value, []));
    if (call) context.addIssue({ code: 'custom', path: [call[0]], message: 'is not supported' });
    else if (role !== 'assistant') context.addIssue({ code: 'custom', path: ['content'], message: 'is missing' });
  });

export type ChatMessage = z.output<typeof message>;

/** `messages` is left to `messagesField`, since its limit is the server's. */
export const chatFields = shared.extend({ messages: z.unknown().default([]), logprobs: unsupported(false) });

export const messagesField = (most: number): z.ZodType<{ messages: ChatMessage[] }> =>
  z.object({ messages: listOf(message, most).refine(({ length }) => length > 0, 'must not be empty') });
