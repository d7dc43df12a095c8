// Moves values between tensors and arrays that the caller reuses, which spares large steps their allocations.
import { type Tensor, tensor } from '@tensorflow/tfjs-core';
import type { Loan } from './kernels/contracts.js';
import { activeKernels, readsAreSlow } from './kernels/dispatch.js';

/** @internal Once it resolves, `readInto` works on these tensors even where reads are slow. */
export async function readable(sources: Tensor[]): Promise<void> {
  if (readsAreSlow()) await Promise.all(sources.map((source) => source.data()));
}

/** @internal Fills `target` with the values. */
export function readInto(source: Tensor, target: Float32Array): void {
  const own = activeKernels().readInto;
  if (own) own(source, target);
  else target.set(source.dataSync());
}

/** @internal Spares the copies, where the backend can lend this tensor's memory. */
export const borrow = (tensor: Tensor): Loan | undefined => activeKernels().borrow?.(tensor);

/** @internal A tensor with a copy of the values. The caller disposes it. */
export function copiedTensor(values: Float32Array, shape: number[]): Tensor {
  const store = values.length > 0 ? activeKernels().storeWeights : undefined;
  return store?.({ dtype: 'float32', values }, shape) ?? tensor(values.slice(), shape, 'float32');
}

const SLAB_FLOATS = 16_384;
let slab = new Float32Array(0);
let slabUsed = 0;

/** @internal Decoding needs several short arrays for each byte, and a buffer of its own costs more than filling one does. */
export function newFloats(length: number): Float32Array {
  if (length > SLAB_FLOATS / 16) return new Float32Array(length);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Float32Array(SLAB_FLOATS), 0];
  slabUsed += length;
  return slab.subarray(slabUsed - length, slabUsed);
}
