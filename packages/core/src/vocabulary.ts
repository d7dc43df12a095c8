import { kindOf, refuseUnknownOptions } from './arguments.js';
import { InputError } from './errors.js';

/** Filler for hashes and padded rows. It is never a training target. */
export const PAD = 0;
/** The id that begins a document. */
export const BOS = 1;
/** The id that ends a document. */
export const EOS = 2;
/** Byte `b` has id `b + BYTE_OFFSET`. */
export const BYTE_OFFSET = 4;
/** How many ids there are: four markers and the 256 bytes. */
export const VOCAB_SIZE = 260;

/** A string stands for its UTF-8 bytes. */
export type Text = string | Uint8Array;

const utf8 = new TextEncoder();

/** A string as UTF-8. Bytes stay as they are. */
export function toBytes(text: Text): Uint8Array {
  if (typeof text === 'string') return utf8.encode(text);
  // Unlike `instanceof`, the tag also holds for arrays from a frame or a test sandbox.
  if (text?.[Symbol.toStringTag] === 'Uint8Array') return text;
  const hint = Array.isArray(text) ? ' Join its items, or pass them one at a time.' : '';
  throw new InputError(`A text must be a string or a Uint8Array, but got ${kindOf(text)}.${hint}`);
}

/** The ids of a text: BOS (unless `bos` is false), its bytes, and EOS if asked. */
export function encode(text: Text, options: { bos?: boolean; eos?: boolean } = {}): Int32Array {
  refuseUnknownOptions(options, ['bos', 'eos'], 'encode');
  const { bos = true, eos = false } = options;
  const bytes = toBytes(text);
  const first = bos ? 1 : 0;
  const ids = new Int32Array(first + bytes.length + (eos ? 1 : 0));
  if (bos) ids[0] = BOS;
  for (let i = 0; i < bytes.length; i++) ids[first + i] = bytes[i] + BYTE_OFFSET;
  if (eos) ids[ids.length - 1] = EOS;
  return ids;
}

/** The bytes of some ids; ids that are not bytes are dropped. */
export function decode(ids: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(
    Array.from(ids).filter((id) => id >= BYTE_OFFSET),
    (id) => id - BYTE_OFFSET,
  );
}
