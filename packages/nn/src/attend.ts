// Who sees whom in self-attention. Layers are handed an `Attend`, so the same code runs a whole batch or one more byte.
import { attention, cachedAttention, extendCache, type HeadAttrs, retain, type Tensor, tf } from '@entropy-moe/tensor';
import type { StackConfig } from './config.js';

/** Self-attention for one layer of a stack: queries, keys and values side by side [N, …] → [N, D]. */
export type Attend = (qkv: Tensor, layer: number) => Tensor;

/**
 * RoPE angles for runs of consecutive positions that each begin at `start`. They are worked out in float64, so
 * relative positions stay exact far past the trained length.
 */
function headAttrs({ width, heads, kvHeads, ropeTheta }: StackConfig, runs: number[], start: number): HeadAttrs {
  const size = width / heads;
  const rotation = new Float32Array(runs.reduce((sum, run) => sum + run, 0) * size);
  const longest = runs.reduce((most, run) => Math.max(most, run), 0);
  for (let pair = 0; pair < size; pair += 2) {
    const frequency = ropeTheta ** (-pair / size);
    const [stepCos, stepSin] = [Math.cos(frequency), Math.sin(frequency)];
    let [cos, sin] = [Math.cos(start * frequency), Math.sin(start * frequency)];
    for (let at = pair; at < longest * size; at += size) {
      rotation[at] = cos;
      rotation[at + 1] = sin;
      const turned = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = turned;
    }
  }
  if (runs.length > 1) {
    const table = rotation.slice(0, longest * size);
    let at = 0;
    for (const run of runs) {
      rotation.set(table.subarray(0, run * size), at);
      at += run * size;
    }
  }
  return { heads, kvHeads: kvHeads ?? heads, rotation };
}

/**
 * Attention over rows of the given lengths, packed end to end. It never crosses rows, nor passes a position
 * flagged in `endsDocument` [N]. Positions restart with each row but not with each document.
 */
export function attendPacked(config: StackConfig, rowLengths: number[], endsDocument: Uint8Array): Attend {
  const firstKey = new Int32Array(endsDocument.length);
  const window = config.window ?? firstKey.length;
  let at = 0;
  for (const length of rowLengths) {
    for (let start = at, end = at + length; at < end; at++) {
      firstKey[at] = Math.max(start, at - window + 1);
      if (endsDocument[at]) start = at + 1;
    }
  }
  const attrs = { ...headAttrs(config, rowLengths, 0), firstKey };
  return (qkv) => attention(qkv, attrs);
}

/** The keys and values of one stack for one sequence. It holds only what a later position can still see. */
export class KeyValueCache {
  private layers: Tensor[] = [];
  /** Positions in the sequence: of the next row, of the first cached row, and of the current document. */
  private next = 0;
  private oldest = 0;
  private documentStart = 0;

  constructor(private readonly config: StackConfig) {}

  /** Moves on by one position per flag. Every layer must then call the result exactly once. */
  extend(endsDocument: Uint8Array): Attend {
    const heads = headAttrs(this.config, [endsDocument.length], this.next);
    const window = this.config.window ?? Number.POSITIVE_INFINITY;
    const firstVisible = (): number => Math.max(this.documentStart, this.next - window + 1);
    const drop = firstVisible() - this.oldest;
    this.oldest += drop;
    const firstKey = new Int32Array(endsDocument.length);
    for (let row = 0; row < firstKey.length; row++) {
      firstKey[row] = firstVisible() - this.oldest;
      this.next++;
      if (endsDocument[row]) this.documentStart = this.next;
    }
    const attrs = { heads: heads.heads, kvHeads: heads.kvHeads, rotation: heads.rotation, drop, firstKey };
    return (qkv, layer) => {
      const past: Tensor | undefined = this.layers[layer];
      this.layers[layer] = tf.keep(extendCache(qkv, past, attrs));
      past?.dispose();
      return cachedAttention(qkv, this.layers[layer], attrs);
    };
  }

  /** An independent cache with the same past. Nothing is copied. */
  fork(): KeyValueCache {
    return Object.assign(new KeyValueCache(this.config), this, { layers: this.layers.map(retain) });
  }

  dispose(): void {
    tf.dispose(this.layers);
    this.layers = [];
  }
}
