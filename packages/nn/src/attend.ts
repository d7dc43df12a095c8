// Who sees whom in self-attention. Layers are handed an `Attend`, so the same code runs a whole batch or one more byte.
import { attention, type HeadAttrs, type Tensor } from '@entropy-moe/tensor';
import type { StackConfig } from './config.js';

/** Self-attention for one layer of a stack: queries, keys and values side by side [N, …] → [N, D]. */
export type Attend = (qkv: Tensor, layer: number) => Tensor;

const SLAB_FLOATS = 16_384;
let slab = new Float32Array(0);
let slabUsed = 0;

/** Decoding needs several short arrays for each byte, and a buffer of its own costs more than filling one does. */
function newFloats(length: number): Float32Array {
  if (length > SLAB_FLOATS / 64) return new Float32Array(length);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Float32Array(SLAB_FLOATS), 0];
  slabUsed += length;
  return slab.subarray(slabUsed - length, slabUsed);
}

/** For each pair of channels: its frequency, and the cosine and sine of that. */
const turnsByConfig = new WeakMap<StackConfig, number[]>();

function turnsOf(config: StackConfig): number[] {
  let turns = turnsByConfig.get(config);
  if (!turns) {
    const size = config.width / config.heads;
    const frequencies = Array.from({ length: size / 2 }, (_, pair) => config.ropeTheta ** ((-2 * pair) / size));
    turns = frequencies.flatMap((frequency) => [frequency, Math.cos(frequency), Math.sin(frequency)]);
    turnsByConfig.set(config, turns);
  }
  return turns;
}

/**
 * RoPE angles for runs of consecutive positions that each begin at `start`. They are worked out in float64, so
 * relative positions stay exact far past the trained length.
 */
export function headAttrs(config: StackConfig, runs: number[], start: number): HeadAttrs {
  const { width, heads, kvHeads } = config;
  const size = width / heads;
  const turns = turnsOf(config);
  const rotation = newFloats(runs.reduce((sum, run) => sum + run, 0) * size);
  const longest = runs.reduce((most, run) => Math.max(most, run), 0);
  for (let pair = 0, i = 0; pair < size; pair += 2, i += 3) {
    const stepCos = turns[i + 1];
    const stepSin = turns[i + 2];
    let cos = Math.cos(start * turns[i]);
    let sin = Math.sin(start * turns[i]);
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
