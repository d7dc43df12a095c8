// A token is one of the model's ids: a byte, or a marker such as the end of a document.
import { BOS, BYTE_OFFSET, decode, encode, VOCAB_SIZE, validate } from '@entropy-moe/core';
import { z } from 'zod';

/** By id. A model with a template ends its turns with the last. */
const MARKERS = ['<|pad|>', '<|bos|>', '<|eos|>', '<|unused|>'];

export const isIds = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((id) => Number.isInteger(id) && id >= 0 && id < VOCAB_SIZE);

export const withBos = (ids: Int32Array): Int32Array => (ids[0] === BOS ? ids : Int32Array.from([BOS, ...ids]));

/** How `logprobs` names an id. A byte that is no character by itself is spelt as OpenAI does: `bytes:\xe2`. */
export function tokenName(id: number): string {
  const byte = id - BYTE_OFFSET;
  return MARKERS[id] ?? (byte < 0x80 ? String.fromCharCode(byte) : `bytes:\\x${byte.toString(16)}`);
}

/** Turns ids into text one at a time. */
export class Speller {
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  private characters = 0;

  /** The text that this id completes, and the index, in code points, of the character that it is part of. */
  push(id: number): { text: string; offset: number } {
    const byte = id - BYTE_OFFSET;
    const text = byte < 0 ? '' : this.decoder.decode(Uint8Array.of(byte), { stream: true });
    this.characters += [...text].length;
    const opensCharacter = byte >= 0xc2 && byte <= 0xf4;
    return { text, offset: text === '' || opensCharacter ? this.characters : this.characters - 1 };
  }
}

// The three routes below are vLLM's. With them lm-evaluation-harness needs no tokenizer of its own.

export function tokenizerInfo(): object {
  const [pad_token, bos_token, eos_token] = MARKERS;
  return { tokenizer_class: 'bytes', pad_token, bos_token, eos_token };
}

const tokenizeSchema = z.object({ prompt: z.string(), add_special_tokens: z.boolean().default(true) });

/** A marker's name stands for the marker only if it is the whole text, so no document can smuggle one in. */
export function tokenize(body: unknown): object {
  const { prompt, add_special_tokens: bos } = validate(tokenizeSchema, body, 'Request');
  const tokens = MARKERS.includes(prompt) ? [MARKERS.indexOf(prompt)] : Array.from(encode(prompt, { bos }));
  return { tokens, count: tokens.length };
}

const detokenizeSchema = z.object({ tokens: z.custom<number[]>(isIds, 'must be a list of token ids from 0 to 259') });

export function detokenize(body: unknown): object {
  const { tokens } = validate(detokenizeSchema, body, 'Request');
  return { prompt: new TextDecoder('utf-8', { ignoreBOM: true }).decode(decode(tokens)) };
}
