import { readFileSync } from 'node:fs';
import { encode } from '@entropy-moe/core';

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
export const prose = fixture('prose-30k.txt');

/** A stream of any length that goes round and round one text. */
export function streamOf(length: number, text: Uint8Array | string = prose) {
  const ids = encode(text, { bos: false });
  const read = (start: number, end: number) => new Int32Array(end - start).map((_, i) => ids[(start + i) % ids.length]);
  return { length, read };
}
