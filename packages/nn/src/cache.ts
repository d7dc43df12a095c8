// Self-attention for sequences that arrive a piece at a time.
import {
  branchAttention,
  cachedAttention,
  extendCache,
  type HeadAttrs,
  type HostArray,
  joinRows,
  type OpAttrs,
  retain,
  splitRows,
  stepAttention,
  type Tensor,
  tf,
} from '@entropy-moe/tensor';
import { type Attend, headAttrs } from './attend.js';
import type { StackConfig } from './config.js';

type CacheAttrs = OpAttrs['extendCache'] & OpAttrs['cachedAttention'];

const NO_WINDOW = 2 ** 31 - 1;

/** The keys and values of one stack for one sequence. It holds only what a later position can still see. */
export class KeyValueCache {
  /** The cache owns them. */
  layers: Tensor[] = [];
  /** Positions in the sequence: of the next row, of the first cached row, and of the current document. */
  private next = 0;
  private oldest = 0;
  private documentStart = 0;

  constructor(private readonly config: StackConfig) {}

  /** Moves on by one position per flag. Every layer must then call the result exactly once. */
  extend(endsDocument: Uint8Array): Attend {
    const attrs = this.advance(endsDocument);
    return (qkv, layer) => {
      const past: Tensor | undefined = this.layers[layer];
      this.layers[layer] = tf.keep(extendCache(qkv, past, attrs));
      past?.dispose();
      return cachedAttention(qkv, this.layers[layer], attrs);
    };
  }

  /** Attention for `count` candidates for the next position, after at least one. The cache stays as it is. */
  branch(count: number): Attend {
    const { drop } = Object.assign(new KeyValueCache(this.config), this).advance([0]);
    const attrs = { ...headAttrs(this.config, new Array<number>(count).fill(1), this.next), drop };
    return (qkv, layer) => branchAttention(qkv, this.layers[layer], attrs);
  }

  /** Moves on by one position per flag, and says how each layer is to be extended. */
  advance(endsDocument: ArrayLike<number>): CacheAttrs {
    const { heads, kvHeads, rotation } = headAttrs(this.config, [endsDocument.length], this.next);
    const reach = (this.config.window ?? NO_WINDOW) - 1;
    const firstInWindow = Math.max(this.oldest, this.next - reach);
    const keep = this.documentStart <= firstInWindow ? reach : undefined;
    const drop = Math.max(this.documentStart, firstInWindow) - this.oldest;
    this.oldest += drop;
    const firstKey = new Int32Array(endsDocument.length);
    for (let row = 0; row < firstKey.length; row++) {
      firstKey[row] = Math.max(this.documentStart, this.next - reach) - this.oldest;
      this.next++;
      if (endsDocument[row]) this.documentStart = this.next;
    }
    return { heads, kvHeads, rotation, drop, keep, firstKey };
  }

  /** An independent cache with the same past. Nothing is copied. */
  fork(): KeyValueCache {
    return Object.assign(new KeyValueCache(this.config), this, { layers: this.layers.map(retain) });
  }

  dispose(): void {
    for (const layer of this.layers) layer.dispose();
    this.layers = [];
  }
}

/**
 * One step of several sequences through one stack, with their rows packed end to end. The caches go in and come out
 * as plain tensors, so that the step can be recorded and replayed.
 */
export class CacheStep {
  /** Every layer of each cache in turn. */
  readonly pasts: Tensor[] = [];
  /** The host arrays that the ops of a steady step read. */
  readonly arrays: HostArray[] = [];
  /** Whether each sequence adds one row to a past that loses only what its window has passed. Such steps are all alike. */
  readonly steady: boolean = true;
  private readonly attrs: CacheAttrs[] = [];
  /** For all rows of a steady step. */
  private readonly newest?: HeadAttrs;

  /** Moves each cache on by one position per flag of its own. */
  constructor(
    private readonly caches: KeyValueCache[],
    endsDocument: ArrayLike<number>[],
  ) {
    for (let i = 0; i < caches.length; i++) {
      const { layers } = caches[i];
      const attrs = caches[i].advance(endsDocument[i]);
      this.attrs.push(attrs);
      this.pasts.push(...layers);
      this.arrays.push(attrs.rotation);
      this.steady &&= attrs.firstKey.length === 1 && attrs.keep !== undefined && layers.length > 0;
    }
    if (!this.steady) return;
    const [{ heads, kvHeads, rotation: first }] = this.attrs;
    const rotation = caches.length > 1 ? new Float32Array(caches.length * first.length) : first;
    if (caches.length > 1) for (const [i, own] of this.attrs.entries()) rotation.set(own.rotation, i * first.length);
    this.newest = { heads, kvHeads, rotation };
    this.arrays.push(rotation);
  }

  /**
   * Runs a stack on tensors that stand for `pasts`, inside a `tidy`. Returns its result, and the extended caches for
   * `commit`.
   */
  run<Result>(pasts: Tensor[], stack: (attend: Attend) => Result): [Result, Tensor[]] {
    const left = [...pasts];
    const before = this.caches.map(({ layers }) => left.splice(0, layers.length));
    const after = this.caches.map((): Tensor[] => []);
    const counts = this.attrs.map(({ firstKey }) => firstKey.length);
    try {
      const result = stack((qkv, layer) => {
        const rows = splitRows(qkv, counts);
        const extended = rows.map((own, i) => {
          after[i][layer] = tf.keep(extendCache(own, before[i][layer], this.attrs[i]));
          return after[i][layer];
        });
        if (this.newest) return stepAttention(qkv, extended, this.newest);
        return joinRows(rows.map((own, i) => cachedAttention(own, extended[i], this.attrs[i])));
      });
      return [result, after.flat().map((extended) => tf.clone(extended))];
    } finally {
      tf.dispose(after);
    }
  }

  /** Hands the caches their extended layers, which it takes from the front of `outputs`. */
  commit(outputs: Tensor[], layers: number): void {
    for (const cache of this.caches) {
      cache.dispose();
      cache.layers = outputs.splice(0, layers);
    }
  }
}
