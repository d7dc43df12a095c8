// A Bloom filter: a set of texts in little room, which takes one in a hundred others at most for its own.

const BITS_EACH = 10;
const PROBES = 6;
/** A small set gets more room, and is then all but exact. */
const LEAST_BYTES = 512;

/** Stored filters depend on these numbers: FNV-1a over UTF-16 units, and then Murmur3's last mix for each probe. */
function bitsOf(text: string, size: number): number[] {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  const bits: number[] = [];
  for (let probe = 0; probe < PROBES; probe++) {
    let mixed = hash + Math.imul(probe, 0x9e3779b9);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    bits.push(((mixed ^ (mixed >>> 16)) >>> 0) % size);
  }
  return bits;
}

/** In base64. */
export function filterOf(texts: string[]): string {
  const bytes = new Uint8Array(Math.max(LEAST_BYTES, Math.ceil((BITS_EACH * texts.length) / 8)));
  for (const text of texts) for (const bit of bitsOf(text, 8 * bytes.length)) bytes[bit >>> 3] |= 1 << (bit & 7);
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function readFilter(filter: string): { has(text: string): boolean } {
  const bytes = Uint8Array.from(atob(filter), (character) => character.charCodeAt(0));
  return { has: (text) => bitsOf(text, 8 * bytes.length).every((bit) => bytes[bit >>> 3] & (1 << (bit & 7))) };
}
