/** The tables in which short runs of bytes (n-grams) are looked up by their hash. */
export interface HashConfig {
  /** The n of each n-gram table. */
  sizes: number[];
  /** Rows per table. */
  vocabulary: number;
  /** How many hash functions; each has its own table for every size. */
  functions: number;
}

const PRIMES = [
  1000000007n,
  5915587277n,
  1500450271n,
  3267000013n,
  5754853343n,
  4093082899n,
  9576890767n,
  3628273133n,
  2860486313n,
  5463458053n,
  3367900313n,
];

/** @internal */
export const MAX_HASH_FUNCTIONS: number = PRIMES.length;

const WORD = 2 ** 32;

/** BLT's polynomial hash of byte n-grams. It wraps to a signed 64-bit integer before it is reduced to a row. */
export class NgramHasher {
  /** Tables in all; table `F·sizes.length + i` belongs to function F and size i. */
  readonly tables: number;
  /** How many earlier ids a hash can depend on. */
  readonly reach: number;
  /** Per table, the powers of its prime as 32-bit halves: sums of their products with ids are exact in float64. */
  private readonly powers: { low: number[]; high: number[] }[];

  constructor(private readonly config: HashConfig) {
    this.powers = PRIMES.slice(0, config.functions).flatMap((prime) =>
      config.sizes.map((size) => {
        const powers = Array.from({ length: size }, (_, i) => BigInt.asUintN(64, prime ** BigInt(i)));
        return { low: powers.map((p) => Number(p & 0xffffffffn)), high: powers.map((p) => Number(p >> 32n)) };
      }),
    );
    this.tables = this.powers.length;
    this.reach = Math.max(1, ...config.sizes) - 1;
  }

  /**
   * For each position from `from` on, its row in every table [T - from, tables], with the tables stacked into one.
   * Ids before the first count as 0.
   */
  rows(ids: Int32Array, from = 0): Int32Array {
    const { vocabulary } = this.config;
    const reduce = (x: number): number => x - Math.floor(x / vocabulary) * vocabulary;
    const rows = new Int32Array((ids.length - from) * this.tables);
    for (let table = 0; table < this.tables; table++) {
      const powers = this.powers[table];
      const size = powers.low.length;
      for (let t = from; t < ids.length; t++) {
        const oldest = t - size + 1;
        let low = 0;
        let high = 0;
        for (let i = Math.max(0, -oldest); i < size; i++) {
          low += ids[oldest + i] * powers.low[i];
          high += ids[oldest + i] * powers.high[i];
        }
        const carry = Math.floor(low / WORD);
        const signedHigh = (high + carry) | 0;
        const row = reduce(reduce(reduce(signedHigh) * 65536) * 65536 + (low - carry * WORD));
        rows[(t - from) * this.tables + table] = table * vocabulary + row;
      }
    }
    return rows;
  }
}
