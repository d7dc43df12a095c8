// Two ways to keep a small text from being learnt by heart. Both change the input, and leave the targets true.
import type { TrainingSequence } from '@entropy-moe/blt-model';
import { BYTE_OFFSET, type Random } from '@entropy-moe/core';
import { type HashConfig, NgramHasher } from '@entropy-moe/local-encoder';
import { packIds } from '@entropy-moe/nn';
import { CHUNK, type IdStream, spreadOver } from './stream.js';

/** Replaces a share of the input bytes by others from the same sequences, so that no long n-gram can be relied on. */
export function withInputNoise(sequences: TrainingSequence[], share: number, random: Random): TrainingSequence[] {
  const bytes = packIds(sequences.map(({ ids }) => ids)).filter((id) => id >= BYTE_OFFSET);
  const noisy = (id: number): number =>
    id >= BYTE_OFFSET && random.uniform() < share ? bytes[random.integer(bytes.length)] : id;
  return sequences.map((sequence) => ({ ...sequence, ids: sequence.ids.map(noisy) }));
}

/** N-grams are counted in this much of the text at most, each size in a table with this many slots. */
export const COUNTED_IDS = 2 ** 22;
const SLOTS = 2 ** 22 - 3;
const MOST_COUNTED = 255;

/**
 * In new text, most long n-grams are unknown and read an arbitrary row of their table, while in the training text none
 * is. This gives rare n-grams such a row now and then, so that the model learns to fall back on shorter ones.
 */
export class HashNoise {
  private readonly hasher: NgramHasher;
  private readonly counter: NgramHasher;
  private readonly counts: Uint8Array;

  constructor(
    private readonly hash: HashConfig,
    text: IdStream,
    private readonly chance: number,
  ) {
    this.hasher = new NgramHasher(hash);
    this.counter = new NgramHasher({ ...hash, vocabulary: SLOTS });
    this.counts = new Uint8Array(this.counter.tables * SLOTS);
    for (const [start, end] of spreadOver(text, COUNTED_IDS, CHUNK)) {
      for (const slot of this.counter.rows(text.read(start, end)))
        if (this.counts[slot] < MOST_COUNTED) this.counts[slot]++;
    }
  }

  /** An n-gram that occurs c times loses its row with the chance over √c. One draw serves all the sizes at a position. */
  apply(sequence: TrainingSequence, random: Random): TrainingSequence {
    const { tables } = this.hasher;
    const { vocabulary } = this.hash;
    const [hashRows, slots] = [this.hasher, this.counter].map((hasher) => hasher.rows(sequence.ids));
    for (let at = 0; at < slots.length; at += tables) {
      const draw = random.uniform();
      for (let table = 0; table < tables; table++) {
        const lost = draw * Math.sqrt(this.counts[slots[at + table]] || 1) < this.chance;
        if (lost) hashRows[at + table] = table * vocabulary + random.integer(vocabulary);
      }
    }
    return { ...sequence, hashRows };
  }
}
