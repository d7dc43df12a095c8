// From one prompt to its text: as a stream, as a string, or with how it ended.
import { BYTE_OFFSET, type Text, toBytes } from '@entropy-moe/core';
import type { Assessment } from '../confidence/assess.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import { spellerOf } from '../spelling/of-template.js';
import { type Prompt, promptIds, promptWarnings } from '../template.js';
import { decodeIds, type FinishReason } from './loop.js';
import { decodeSettings, type GeneratedByte, type GenerateOptions } from './options.js';

/** A generated text or answer, with how it ended and how far it can be trusted. */
export interface Completion extends Assessment {
  /** A character that the limit cuts short is left out. */
  text: string;
  bytes: Uint8Array;
  finishReason: FinishReason;
  /** Sentences for the user, such as that the prompt is far longer than those in training. */
  warnings: string[];
}

const ASCII = 0x80;
const STREAM = { stream: true };

/** Gives the characters that each further byte completes. `start` may stop inside a character. */
function spellerAfter(start: Text): (byte: number) => string {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  decoder.decode(toBytes(start), STREAM);
  // Between characters, an ASCII byte needs no decoder, which is slow.
  let between = false;
  return (byte) => {
    const text = byte < ASCII && between ? String.fromCharCode(byte) : decoder.decode(Uint8Array.of(byte), STREAM);
    between = byte < ASCII;
    return text;
  };
}

type Ending = Omit<Completion, 'text' | 'bytes'> & { length: number };

const toConsole = (message: string): void => console.warn(`entropy-moe: ${message}`);

/**
 * Yields the bytes, unless they go to `take`, which is faster. `warns` is for callers whose result has no room for a
 * `finishReason` or for warnings.
 */
async function* bytesOf(
  model: BltModel,
  prompt: Prompt,
  options: GenerateOptions,
  warns: boolean,
  take?: (generated: GeneratedByte) => void,
): AsyncGenerator<GeneratedByte, Ending> {
  requireModel(model, 'Generation');
  const { config } = model;
  const settings = await decodeSettings(config, options);
  const { onByte, onWarning = warns ? toConsole : undefined, stopAtEos = true } = options;
  const given = promptIds(config, prompt);
  const spelling = config.template?.spelling;
  const aboutForm = spelling && settings.constraint && spellerOf(spelling).warnings?.(settings.constraint);
  const warnings = [...promptWarnings(config, prompt), ...(aboutForm ?? [])];
  for (const warning of warnings) onWarning?.(warning);
  const spell = spellerAfter(config.template ? '' : (prompt as Text));
  let length = 0;
  let ending!: Ending;
  for await (const { ids, end } of decodeIds(model, given, { ...settings, idsOnly: Boolean(take) && !onByte })) {
    for (const { id, logProbs } of ids) {
      if (id < BYTE_OFFSET) continue;
      const byte = id - BYTE_OFFSET;
      const generated = { byte, text: spell(byte), logProbs };
      length++;
      if (onByte) await onByte(generated);
      if (take) take(generated);
      else yield generated;
    }
    if (!end) continue;
    const { generated, ...outcome } = end;
    ending = { ...outcome, warnings, length };
  }
  if (warns && config.template && stopAtEos && ending.finishReason === 'length' && !ending.withheld) {
    onWarning?.(`The answer was cut after ${length} bytes, before the model ended it. Raise maxBytes for more.`);
  }
  return ending;
}

async function collect(model: BltModel, prompt: Prompt, options: GenerateOptions, warns: boolean): Promise<Completion> {
  const bytes: number[] = [];
  let text = '';
  const { value } = await bytesOf(model, prompt, options, warns, (generated) => {
    bytes.push(generated.byte);
    text += generated.text;
  }).next();
  const { length, ...outcome } = value as Ending;
  return { text, bytes: Uint8Array.from(bytes), ...outcome };
}

/** The continuation of a prompt, or the answer of a model that was trained on pairs or chats, how it ended, and how far it can be trusted. */
export function complete(model: BltModel, prompt: Prompt, options: GenerateOptions = {}): Promise<Completion> {
  return collect(model, prompt, options, false);
}

/** As `complete`, with the warnings of `generate`. */
export function completeWithWarnings(model: BltModel, prompt: Prompt, options: GenerateOptions): Promise<Completion> {
  return collect(model, prompt, options, true);
}

/**
 * Continues a prompt byte by byte, at a steady cost per byte. Leaving the loop early frees the caches.
 * Streams of one model that are read at the same time are decoded together.
 * A model that was trained on pairs or chats answers the prompt instead, which may then be a list of messages.
 */
export function generateStream(
  model: BltModel,
  prompt: Prompt,
  options: GenerateOptions = {},
): AsyncGenerator<GeneratedByte> {
  return bytesOf(model, prompt, options, true);
}

/** The text that `complete` gives. */
export async function generate(model: BltModel, prompt: Prompt, options: GenerateOptions = {}): Promise<string> {
  return (await completeWithWarnings(model, prompt, options)).text;
}
