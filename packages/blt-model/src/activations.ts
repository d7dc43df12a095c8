import { VOCAB_SIZE } from '@entropy-moe/core';
import type { StackConfig } from '@entropy-moe/nn';
import type { BltConfig } from './config.js';

/** @internal */
export interface TrainingPass {
  /** In one micro-batch. */
  bytes: number;
  meanPatchLength: number;
  /** Only each block's input is kept, and the rest is computed again. */
  recompute?: boolean;
  /** The pass is the entropy model's, and not the main model's. */
  entropyModel?: boolean;
}

/** @internal An estimate of the float32 tensors that a training pass keeps for its backward pass, as [rows, columns]. */
export function activationShapes(config: BltConfig, pass: TrainingPass): [number, number][] {
  const { encoder, global, decoder, crossAttentionK } = config;
  const { bytes, recompute } = pass;
  const patches = Math.ceil(bytes / pass.meanPatchLength);
  const rowsOf = (stack: StackConfig): number => (stack === global ? patches : bytes);
  const ofBlock = (stack: StackConfig): [number, number][] =>
    [3 * stack.width, 3 * stack.width, 2 * stack.width, 2 * stack.ffnWidth].map((columns) => [rowsOf(stack), columns]);
  const sizeOfBlock = (stack: StackConfig): number =>
    ofBlock(stack).reduce((sum, [rows, columns]) => sum + rows * columns, 0);
  const times = (count: number, shapes: [number, number][]): [number, number][] =>
    Array.from({ length: count }, () => shapes).flat();

  const stacks = pass.entropyModel ? [config.entropyModel] : [encoder, global, decoder];
  const blocks = stacks.flatMap((stack) =>
    times(stack.layers, recompute ? [[rowsOf(stack), stack.width]] : ofBlock(stack)),
  );
  const [largest] = stacks.toSorted((a, b) => sizeOfBlock(b) - sizeOfBlock(a));
  const crossAttention = (pass.entropyModel ? [] : [encoder, decoder]).flatMap((stack) =>
    times(stack.crossAttendAllLayers ? stack.layers : 1, [
      [bytes, 4 * stack.width],
      [crossAttentionK * patches, 4 * stack.width],
    ]),
  );
  return [...blocks, ...(recompute ? ofBlock(largest) : []), ...crossAttention, [bytes, VOCAB_SIZE]];
}
