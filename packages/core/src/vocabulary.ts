/** Filler for hashes and padded rows. It is never a training target. */
export const PAD = 0;
export const BOS = 1;
export const EOS = 2;
/** Byte `b` has id `b + BYTE_OFFSET`. */
export const BYTE_OFFSET = 4;
export const VOCAB_SIZE = 260;

/** A string stands for its UTF-8 bytes. */
export type Text = string | Uint8Array;

const utf8 = new TextEncoder();

export function toBytes(text: Text): Uint8Array {
  return typeof text === 'string' ? utf8.encode(text) : text;
}

/** The ids of a text: BOS (unless `bos` is false), its bytes, and EOS if asked. */
export function encode(text: Text, { bos = true, eos = false }: { bos?: boolean; eos?: boolean } = {}): Int32Array {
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
