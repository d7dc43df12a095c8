/** The whole state of a generator, as plain data that survives JSON. */
export type RandomState = [number, number, number, number];

const rotateLeft = (x: number, bits: number): number => (x << bits) | (x >>> (32 - bits));

function scramble(x: number): number {
  const a = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
  const b = Math.imul(a ^ (a >>> 15), 0x735a2d97);
  return b ^ (b >>> 15);
}

/** Seeded random numbers (xoshiro128**), the same on every platform. */
export class Random {
  private readonly words = new Int32Array(4);

  /** Each list of keys gives its own stream: `new Random(seed, 'shuffle', epoch)`. */
  constructor(...keys: (number | string)[]) {
    const text = keys.join('\u0000');
    for (let word = 0; word < 4; word++) {
      let hash = Math.imul(word + 1, 0x9e3779b9);
      for (let i = 0; i < text.length; i++) hash = scramble(hash + text.charCodeAt(i));
      this.words[word] = hash;
    }
  }

  get state(): RandomState {
    return [this.words[0], this.words[1], this.words[2], this.words[3]];
  }

  set state(state: RandomState) {
    this.words.set(state);
  }

  /** Uniform in [0, 1), with 32 random bits. */
  uniform(): number {
    const s = this.words;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return (result >>> 0) / 2 ** 32;
  }

  /** A whole number from 0 to `bound - 1`. */
  integer(bound: number): number {
    const fraction = bound > 2 ** 20 ? this.uniform() + Math.floor(this.uniform() * 2 ** 21) / 2 ** 53 : this.uniform();
    return Math.floor(fraction * bound);
  }

  /** Standard normal. */
  normal(): number {
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius > 0 && radius < 1) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
    }
  }

  /** `count` normal values with mean 0, redrawn beyond three standard deviations. */
  truncatedNormals(count: number, std: number): Float32Array {
    const values = new Float32Array(count);
    for (let i = 0; i < count; ) {
      const z = this.normal();
      if (Math.abs(z) <= 3) values[i++] = z * std;
    }
    return values;
  }

  /** Shuffles in place and returns the same array. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}
