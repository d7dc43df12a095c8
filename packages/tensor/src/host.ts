// Moves values between tensors and arrays that the caller reuses, which spares large steps their allocations.
import { type Tensor, tensor } from '@tensorflow/tfjs-core';
import { activeKernels, readsAreSlow } from './kernels/dispatch.js';

/** Once it resolves, `readInto` works on these tensors even where reads are slow. */
export async function readable(sources: Tensor[]): Promise<void> {
  if (readsAreSlow()) await Promise.all(sources.map((source) => source.data()));
}

/** Fills `target` with the values. */
export function readInto(source: Tensor, target: Float32Array): void {
  const own = activeKernels().readInto;
  if (own) own(source, target);
  else target.set(source.dataSync());
}

/** A tensor with a copy of the values. The caller disposes it. */
export function copiedTensor(values: Float32Array, shape: number[]): Tensor {
  const store = values.length > 0 ? activeKernels().storeWeights : undefined;
  return store?.({ dtype: 'float32', values }, shape) ?? tensor(values.slice(), shape, 'float32');
}
