import { type Tensor, tensor } from '@tensorflow/tfjs-core';
import type { StoredWeights } from './kernels/contracts.js';
import { activeKernels } from './kernels/dispatch.js';

/** @internal The float32 values that stored weights stand for. */
export function widenWeights(weights: StoredWeights): Float32Array {
  if (weights.dtype === 'float32') return weights.values;
  const { values } = weights;
  const wide = new Float32Array(values.length);
  if (weights.dtype === 'bfloat16') {
    const words = new Int32Array(wide.buffer);
    for (let i = 0; i < words.length; i++) words[i] = values[i] << 16;
    return wide;
  }
  const width = values.length / weights.scales.length;
  weights.scales.forEach((scale, row) => {
    for (let i = row * width, end = i + width; i < end; i++) wide[i] = values[i] * scale;
  });
  return wide;
}

/** @internal Whether the active backend computes on narrow weights as they are, so that they take less memory. */
export const keepsWeightsNarrow = (): boolean => activeKernels().storeWeights !== undefined;

/** A float32 tensor of stored weights. It may take over their arrays. The caller disposes it. */
export function weightTensor(weights: StoredWeights, shape: number[]): Tensor {
  return activeKernels().storeWeights?.(weights, shape) ?? tensor(widenWeights(weights), shape, 'float32');
}
