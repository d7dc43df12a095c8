// The angles by which RoPE turns queries and keys.
import type { HeadAttrs } from '@entropy-moe/tensor/lean';
import type { StackConfig } from './config.js';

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
  const rotation = new Float32Array(runs.reduce((sum, run) => sum + run, 0) * size);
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

const BLOCK = 64;
const MOST_BLOCKS = 128;
/** By config and by number, the angles of the blocks of positions that were needed last. */
const blocksByConfig = new WeakMap<StackConfig, Map<number, Float32Array>>();

/** The angles of the block that holds `position`. Decoding would otherwise spend more on them than on a layer. */
function blockAround(config: StackConfig, position: number): Float32Array {
  let blocks = blocksByConfig.get(config);
  if (!blocks) {
    blocks = new Map();
    blocksByConfig.set(config, blocks);
  }
  const number = Math.floor(position / BLOCK);
  let block = blocks.get(number);
  if (!block) {
    if (blocks.size === MOST_BLOCKS) blocks.clear();
    block = headAttrs(config, [BLOCK], number * BLOCK).rotation;
    blocks.set(number, block);
  }
  return block;
}

/** Writes the angles of `count` positions from `start` on to the rows of `rotation` from `row` on. */
export function writeRotation(
  config: StackConfig,
  start: number,
  count: number,
  rotation: Float32Array,
  row: number,
): void {
  const size = config.width / config.heads;
  for (let position = start, at = row * size; position < start + count; position++) {
    const block = blockAround(config, position);
    for (let i = (position % BLOCK) * size, end = i + size; i < end; ) rotation[at++] = block[i++];
  }
}
