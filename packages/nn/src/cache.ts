// Self-attention for sequences that arrive a piece at a time.
import {
  attendCaches,
  branchAttention,
  type CachesAttrs,
  cachedAttention,
  extendCache,
  type HostArray,
  newFloats,
  type OpAttrs,
  retain,
  share,
  type Tensor,
  tf,
} from '@entropy-moe/tensor/lean';
import type { Attend } from './attend.js';
import type { StackConfig } from './config.js';
import { headAttrs, writeRotation } from './rotation.js';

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

  constructor(readonly config: StackConfig) {}

  /** How many positions it has been moved on by. */
  get length(): number {
    return this.next;
  }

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
    const firstKey = new Int32Array(endsDocument.length);
    const { next, oldest, documentStart, reach } = this;
    const drop = next - oldest - this.plan(endsDocument, firstKey, 0);
    const keep = documentStart <= Math.max(oldest, next - reach) ? reach : undefined;
    this.moveOn(endsDocument);
    return { ...headAttrs(this.config, [firstKey.length], next), drop, keep, firstKey };
  }

  /** @internal Writes the `firstKey` of one position per flag from `row` on, and returns how many cached rows stay. */
  plan(endsDocument: ArrayLike<number>, firstKey: Int32Array, row: number): number {
    const { next, reach, firstSeen } = this;
    for (let i = 0, start = firstSeen; i < endsDocument.length; i++) {
      firstKey[row + i] = Math.max(start, next + i - reach) - firstSeen;
      if (endsDocument[i]) start = next + i + 1;
    }
    return next - firstSeen;
  }

  /** @internal */
  moveOn(endsDocument: ArrayLike<number>): void {
    this.oldest = this.firstSeen;
    for (let i = 0; i < endsDocument.length; i++) if (endsDocument[i]) this.documentStart = this.next + i + 1;
    this.next += endsDocument.length;
  }

  /** How many earlier positions a position sees at most. */
  private get reach(): number {
    return (this.config.window ?? NO_WINDOW) - 1;
  }

  /** By the next position. */
  private get firstSeen(): number {
    return Math.max(this.oldest, this.documentStart, this.next - this.reach);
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

const isSingle = ({ length }: ArrayLike<number>): boolean => length === 1;

const singlesByCount: Pick<CachesAttrs, 'counts' | 'firstKey'>[] = [];

/** What all steps of so many single rows have in common. V8 is slow to make typed arrays. */
function singleRows(count: number): Pick<CachesAttrs, 'counts' | 'firstKey'> {
  singlesByCount[count] ??= { counts: new Int32Array(count).fill(1), firstKey: new Int32Array(count) };
  return singlesByCount[count];
}

/**
 * One step of several sequences through one stack, with their rows packed end to end. The caches go in and come out
 * as plain tensors, so that the step can be recorded and replayed.
 */
export class CacheStep {
  /** Every layer of each cache in turn. */
  readonly pasts: Tensor[] = [];
  /** The host arrays that the ops of a steady step read. */
  readonly arrays: HostArray[];
  /** Whether each sequence adds one row to a past. Such steps are all alike. */
  readonly steady: boolean = true;
  private readonly attrs: CachesAttrs;

  /** Each cache is to move on by one position per flag of its own. None changes before `commit`. */
  constructor(
    private readonly caches: KeyValueCache[],
    private readonly endsDocument: ArrayLike<number>[],
  ) {
    const { config } = caches[0];
    let rows = 0;
    for (const { length } of endsDocument) rows += length;
    const { counts, firstKey } = endsDocument.every(isSingle)
      ? singleRows(rows)
      : { counts: Int32Array.from(endsDocument, ({ length }) => length), firstKey: new Int32Array(rows) };
    const keeps = new Int32Array(caches.length);
    const rotation = newFloats((rows * config.width) / config.heads);
    for (let i = 0, row = 0; i < caches.length; row += counts[i++]) {
      const cache = caches[i];
      keeps[i] = cache.plan(endsDocument[i], firstKey, row);
      writeRotation(config, cache.length, counts[i], rotation, row);
      for (const layer of cache.layers) this.pasts.push(layer);
      this.steady &&= counts[i] === 1 && cache.layers.length > 0;
    }
    this.attrs = { heads: config.heads, kvHeads: config.kvHeads ?? config.heads, rotation, counts, keeps, firstKey };
    this.arrays = [rotation, counts, keeps, firstKey];
  }

  /**
   * Runs a stack on tensors that stand for `pasts`, inside a `tidy`. Returns its result, and the extended caches for
   * `commit`.
   */
  run<Result>(pasts: Tensor[], stack: (attend: Attend) => Result): [Result, Tensor[]] {
    const left = [...pasts];
    const before = this.caches.map(({ layers }) => left.splice(0, layers.length));
    const after = this.caches.map((): Tensor[] => []);
    try {
      const result = stack((qkv, layer) => {
        const [attended, ...extended] = attendCaches(
          qkv,
          before.map((layers) => layers[layer]),
          this.attrs,
        );
        // The stack's own scopes would dispose them.
        for (const [i, cache] of extended.entries()) after[i][layer] = tf.keep(cache);
        return attended;
      });
      return [result, after.flat().map(share)];
    } finally {
      for (const layers of after) for (const layer of layers) layer.dispose();
    }
  }

  /** Moves the caches on, and hands them their extended layers, which it takes from the front of `outputs`. */
  commit(outputs: Tensor[], layers: number): void {
    const { caches, endsDocument } = this;
    for (let i = 0; i < caches.length; i++) {
      caches[i].dispose();
      caches[i].layers = outputs.slice(i * layers, (i + 1) * layers);
      caches[i].moveOn(endsDocument[i]);
    }
    outputs.splice(0, caches.length * layers);
  }
}
