// Which n-grams are worth a hash table. One that occurs only once teaches nothing but that place in the text.
import type { IdStream } from '../../batches/stream.js';

/** From short to long. A script with several bytes to a character needs the longer ones sooner. */
const CHOICES = [
  [2, 3, 4],
  [2, 3, 4, 5],
  [2, 3, 4, 5, 6],
  [2, 3, 4, 6, 8],
];
const LEAST_REPEATED_SHARE = 0.55;
/** Far more slots than a small text has n-grams, so few of them meet by chance. */
const SLOT_BITS = 24;

/** The share of the n-grams that have occurred earlier in the text. */
function repeatedShare(ids: Int32Array, size: number): number {
  const seen = new Uint8Array(2 ** SLOT_BITS);
  let repeated = 0;
  for (let end = size; end <= ids.length; end++) {
    let hash = 0;
    for (let t = end - size; t < end; t++) hash = Math.imul(hash + ids[t], 0x9e3779b1);
    const slot = hash >>> (32 - SLOT_BITS);
    repeated += seen[slot];
    seen[slot] = 1;
  }
  return repeated / ids.length;
}

/** The longest n-gram sizes that mostly repeat in a text, which must be small enough to read whole. */
export function hashSizesFor(text: IdStream): number[] {
  const ids = text.read(0, text.length);
  return CHOICES.findLast((sizes) => repeatedShare(ids, Math.max(...sizes)) >= LEAST_REPEATED_SHARE) ?? CHOICES[0];
}
