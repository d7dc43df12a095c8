// What is odd in a document. Loss alone cannot tell, since a random id costs many bits wherever it stands. So each
// byte's loss is held against the losses that the model expected there: how small was the chance of one as high?
import { BYTE_OFFSET } from '@entropy-moe/core';

/** How odd a document is to a model, and where. */
export interface Surprise {
  /** In bits, summed over the bytes and the document's end. It is 0 if the model thought each loss at all likely. */
  surprise: number;
  /** The stretch of words that holds most of it, by byte offsets, with up to 100 bytes of its text. Null if it is 0. */
  span: { start: number; end: number; text: string } | null;
}

/** A loss that had a chance of 1 in 64 is still no surprise: in any line there may be one. */
const USUAL_BITS = 6;
/** A span goes on over a word that is no surprise only if more than this follows. */
const GAP_BITS = 2;
const LONGEST_WORD = 32;
const SHOWN_BYTES = 100;

/** Minus the binary logarithm of the chance of an id that is no likelier than `target`. */
function tailBits(logits: Float32Array, target: number): number {
  let peak = Number.NEGATIVE_INFINITY;
  for (let id = 0; id < logits.length; id++) if (logits[id] > peak) peak = logits[id];
  let [all, tail] = [0, Number.MIN_VALUE];
  for (let id = 0; id < logits.length; id++) {
    const weight = Math.exp(logits[id] - peak);
    all += weight;
    if (logits[id] <= logits[target]) tail += weight;
  }
  return Math.log2(all) - Math.log2(tail);
}

const endsWord = (byte: number): boolean => byte < 0x80 && !/\w/.test(String.fromCharCode(byte));
const beginsCharacter = (byte: number): boolean => (byte & 0xc0) !== 0x80;

interface Stretch {
  start: number;
  end: number;
  bits: number;
  bytes: number[];
}

const emptyAt = (start: number): Stretch => ({ start, end: start, bits: 0, bytes: [] });

/** For one document, in bounded memory. */
export class SurpriseMeter {
  private total = 0;
  private word = emptyAt(0);
  /** The best stretch that ends with the last whole word, and the best of all, by Kadane's method. */
  private running = emptyAt(0);
  private best = emptyAt(0);

  /** `logits` [V] are those before the id, which is a byte or the end. */
  add(logits: Float32Array, id: number): void {
    const byte = id - BYTE_OFFSET;
    const { bytes } = this.word;
    const isLong = bytes.length >= (beginsCharacter(byte) ? LONGEST_WORD : SHOWN_BYTES);
    if (byte >= 0 && bytes.length > 0 && (isLong || endsWord(bytes[bytes.length - 1]))) this.endWord();
    const bits = Math.max(0, tailBits(logits, id) - USUAL_BITS);
    this.total += bits;
    this.word.bits += bits;
    if (byte >= 0) this.word.end = this.word.start + this.word.bytes.push(byte);
  }

  result(): Surprise {
    this.endWord();
    const { start, end, bits, bytes } = this.best;
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(Uint8Array.from(bytes), { stream: true });
    return { surprise: this.total, span: bits > 0 ? { start, end, text } : null };
  }

  private endWord(): void {
    const { word } = this;
    const before = this.running.bits > 0 ? this.running : emptyAt(word.start);
    const bytes = [...before.bytes, ...word.bytes].slice(0, SHOWN_BYTES);
    this.running = { start: before.start, end: word.end, bits: before.bits + (word.bits || -GAP_BITS), bytes };
    if (this.running.bits > this.best.bits) this.best = this.running;
    this.word = emptyAt(word.end);
  }
}
