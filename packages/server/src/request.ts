// From the body of a request for completions to the work that it asks for.
import {
  applyTemplate,
  type BltConfig,
  checkSettings,
  type DecodeSettings,
  defaultMaxBytes,
  defaultTemperature,
  type Sampling,
} from '@entropy-moe/blt-model';
import { type Constraint, type ConstraintOptions, compileConstraint } from '@entropy-moe/constraints';
import { BOS, BYTE_OFFSET, decode, encode, type Message, validate } from '@entropy-moe/core';
import { fieldsOf } from './checks.js';
import { chatFields, completionFields, messagesField, type SharedFields, UNSET } from './fields.js';
import { HttpError } from './http.js';

/** What the server accepts, and how much it does at a time. */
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

export interface RequestPrompt {
  /** What `echo` repeats. */
  given: Int32Array;
  /** What the model reads: the same array, unless a template has been applied. */
  read: Int32Array;
}

export interface CompletionRequest extends Pick<DecodeSettings, 'constraint' | 'best' | 'minConfidence'> {
  prompts: RequestPrompt[];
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

const MAX_CHOICES = 1024;
/** Bounds the memory of one answer: all prompts and completions together may be this many times `maxLength`. */
const MAX_FULL_LENGTHS = 32;
/** A request whose answers would get fewer tokens each than this is refused, rather than cut. */
const LEAST_SHARE = 256;

const ifSet = (value?: number): number | undefined => (value === UNSET ? undefined : value);

function tooLong(problem: string): HttpError {
  return new HttpError(400, 'context_length_exceeded', `${problem} A token is one byte.`);
}

function requireFewChoices(prompts: number, { n = 1 }: SharedFields): void {
  if (prompts * n <= MAX_CHOICES) return;
  throw new HttpError(400, 'too_many_choices', `A request may ask for up to ${MAX_CHOICES} completions. Split it.`);
}

function constraintOf({ response_format: format }: SharedFields): Constraint | undefined {
  const compiled = (options: ConstraintOptions): Constraint => compileConstraint(options, 'Request: response_format');
  switch (format?.type) {
    case 'json_object':
      return compiled({ jsonSchema: format.schema ?? { type: 'object' } });
    case 'json_schema':
      return compiled({ jsonSchema: format.json_schema.schema });
    case 'regex':
      return compiled({ regex: format.pattern });
    case 'choices':
      return compiled({ choices: format.choices });
    default:
      return undefined;
  }
}

function requestOf(
  fields: SharedFields,
  prompts: RequestPrompt[],
  { maxLength }: Limits,
  config: BltConfig,
): CompletionRequest {
  const { n = 1, top_k, top_p, best, min_confidence: minConfidence } = fields;
  const constraint = constraintOf(fields);
  const stopAtEos = !fields.ignore_eos;
  const longest = Math.max(...prompts.map(({ read }) => read.length));
  const asked = fields.max_new_tokens ?? fields.max_completion_tokens ?? fields.max_tokens;
  const inAll = MAX_FULL_LENGTHS * maxLength;
  const read = n * prompts.reduce((sum, prompt) => sum + prompt.read.length, 0);
  const choices = n * prompts.length;
  const usual = Math.min(defaultMaxBytes(config, stopAtEos) + (constraint?.start.shortest ?? 0), maxLength - longest);
  // Answers mostly end long before their limit, so a default that is too long for so many of them gives way.
  const share = config.template ? Math.max(LEAST_SHARE, Math.floor((inAll - read) / choices)) : usual;
  const maxTokens = asked ?? Math.max(0, Math.min(usual, share));
  if (longest + maxTokens > maxLength) {
    const problem = `A prompt of ${longest} tokens and max_tokens of ${maxTokens} exceed the limit of ${maxLength}.`;
    throw tooLong(`${problem} Shorten them, or start the server with a larger --max-length.`);
  }
  const total = read + choices * maxTokens;
  if (total > inAll) throw tooLong(`The request has ${total} tokens in all, and the limit is ${inAll}. Split it.`);
  const wantsVariety = n > 1 || top_k !== undefined || top_p !== undefined;
  const request = {
    ...{ constraint, best, minConfidence },
    prompts,
    n,
    maxTokens,
    sampling: {
      temperature: fields.temperature ?? (best ? 0 : defaultTemperature('server', config, wantsVariety)),
      topK: ifSet(top_k) ?? 0,
      topP: top_p ?? 1,
      stopAtEos,
      inTurn: Boolean(config.template),
    },
    seed: ifSet(fields.seed) ?? Math.floor(Math.random() * 2 ** 32),
    stops: [fields.stop ?? []].flat().map((text) => encode(text, { bos: false })),
    echo: false,
    logprobs: null,
    stream: fields.stream ?? false,
    streamUsage: fields.stream_options?.include_usage ?? false,
  };
  checkSettings(config, { ...request, maxBytes: maxTokens });
  return request;
}

/** Ids that spell a text get the template, as the text would. With other markers, the client has laid out the turns. */
function promptOf(prompt: string | number[], { template }: BltConfig): RequestPrompt {
  const given = typeof prompt === 'string' ? encode(prompt, { bos: false }) : Int32Array.from(prompt);
  if (!template || given.some((id, i) => id < BYTE_OFFSET && (i > 0 || id !== BOS))) return { given, read: given };
  return { given, read: applyTemplate(template, typeof prompt === 'string' ? prompt : decode(given)) };
}

export function parseCompletionRequest(body: unknown, limits: Limits, config: BltConfig): CompletionRequest {
  const fields = fieldsOf(completionFields, body);
  requireFewChoices(fields.prompt.length, fields);
  const prompts = fields.prompt.map((prompt) => promptOf(prompt, config));
  return {
    ...requestOf(fields, prompts, limits, config),
    echo: fields.echo ?? false,
    logprobs: fields.logprobs ?? null,
  };
}

export function parseChatRequest(body: unknown, limits: Limits, config: BltConfig): CompletionRequest {
  if (!config.template) {
    throw new HttpError(
      404,
      'no_template',
      'This model was trained on plain text, not on chats or pairs. Use /v1/completions.',
    );
  }
  const fields = fieldsOf(chatFields, body);
  requireFewChoices(1, fields);
  // Every message takes up tokens, so no more than this many could fit.
  const messages = validate(messagesField(limits.maxLength), fields, 'Request').messages.map(
    ({ role, content }): Message => ({
      role: role === 'developer' ? 'system' : role,
      content: typeof content === 'string' ? content : (content ?? []).map(({ text }) => text).join(''),
    }),
  );
  const ids = applyTemplate(config.template, messages);
  return requestOf(fields, [{ given: ids, read: ids }], limits, config);
}
