// A corpus is one stream of ids: BOS, the bytes and EOS of each document in turn.
import { BYTE_OFFSET, decode, EOS } from '@entropy-moe/core';
import type { Example } from '../optimize/objective.js';

export interface IdStream {
  length: number;
  /** The ids from `start` up to `end`, which lie within the stream. The caller must not change them. */
  read(start: number, end: number): Int32Array;
}

/** Consecutive bytes of one document; `first` if they begin it. */
export interface DocumentPart {
  bytes: Uint8Array;
  first: boolean;
}

/** Ids read at once when going through a stream. */
export const CHUNK = 65_536;

export const streamOf = (ids: Int32Array): IdStream => ({
  length: ids.length,
  read: (start, end) => ids.subarray(start, end),
});

export function sliceStream(stream: IdStream, from: number, to: number): IdStream {
  return { length: to - from, read: (start, end) => stream.read(from + start, from + end) };
}

export const heldOutSize = (bytes: number, most: number): number => Math.min(Math.ceil(bytes / 10), most);

/** Parts a stream of `bytes` bytes before its last tenth, or before its last `most` bytes if those are fewer. */
export function holdOut(stream: IdStream, bytes: number, most: number): { training: IdStream; heldOut: IdStream } {
  let missing = heldOutSize(bytes, most);
  let cut = stream.length;
  while (missing > 0) {
    const ids = stream.read(Math.max(0, cut - CHUNK), cut);
    for (let t = ids.length - 1; t >= 0 && missing > 0; t--, cut--) if (ids[t] >= BYTE_OFFSET) missing--;
  }
  return { training: sliceStream(stream, 0, cut), heldOut: sliceStream(stream, cut, stream.length) };
}

/** The documents of a stream. One that the stream enters in the middle starts there. */
export function* documentsOf(stream: IdStream): Generator<DocumentPart> {
  let first = true;
  for (let at = 0; at < stream.length; at += CHUNK) {
    const ids = stream.read(at, Math.min(at + CHUNK, stream.length));
    for (let start = 0; start < ids.length; ) {
      const end = ids.indexOf(EOS, start) + 1 || ids.length;
      const bytes = decode(ids.subarray(start, end));
      if (bytes.length > 0) yield { bytes, first };
      first = ids[end - 1] === EOS || (first && bytes.length === 0);
      start = end;
    }
  }
}

/** Evenly spaced [start, end] stretches of `length` ids that hold about `total` ids, or all of a shorter stream. */
export function spreadOver(stream: IdStream, total: number, length: number): [number, number][] {
  const count = Math.ceil(Math.min(total, stream.length) / length);
  const startOf = (i: number): number => Math.floor((i * stream.length) / count);
  return Array.from({ length: count }, (_, i) => [
    startOf(i),
    Math.min(startOf(i) + Math.min(length, total), startOf(i + 1)),
  ]);
}

/**
 * Turns consecutive ids into one example per document, each with its offset. The last id serves only as a target,
 * and so does EOS.
 */
export function examplesOf(ids: Int32Array): (Example & { offset: number })[] {
  const examples = [];
  for (let offset = 0; offset < ids.length - 1; ) {
    const end = (ids.indexOf(EOS, offset) + 1 || ids.length) - 1;
    if (end > offset) {
      examples.push({ ids: ids.subarray(offset, end), targets: ids.subarray(offset + 1, end + 1), offset });
    }
    offset = end + 1;
  }
  return examples;
}
