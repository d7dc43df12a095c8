import type { Loan, StoredWeights } from '@entropy-moe/tensor/lean';
import { type Tensor, util } from '@tensorflow/tfjs-core';
import type { Handle } from '../addon.js';
import { addon, entryOf, NO_HANDLE } from '../backend.js';
import { floats, toTensor } from '../operands.js';

/** In the order of `Dtype` in kernels/native/weights.h. */
const DTYPES = ['float32', 'bfloat16', 'int8'];

/** Copies weights into the addon's memory, which is aligned for the kernels and has large pages. */
export function storeWeights(weights: StoredWeights, shape: number[]): Tensor {
  const { buffer, byteOffset, byteLength } = weights.values;
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const [rows, width] = [util.sizeFromShape(shape.slice(0, -1)), shape.at(-1) ?? 1];
  const scales = weights.dtype === 'int8' ? [weights.scales] : [];
  return toTensor(addon.storeWeights(DTYPES.indexOf(weights.dtype), rows, width, bytes, ...scales), shape);
}

export function readInto(source: Tensor, target: Float32Array): void {
  const from = floats(source);
  if (typeof from === 'number') addon.read(from, target);
  else target.set(from);
}

/** Its handle, if it holds float32 that nothing else could see change. */
export function writableHandle({ dataId }: Tensor): Handle | undefined {
  const { handle, refCount } = entryOf(dataId);
  return handle !== NO_HANDLE && refCount === 1 && addon.isWritable(handle) ? handle : undefined;
}

export function borrow(tensor: Tensor): Loan | undefined {
  const lender = addon;
  const handle = writableHandle(tensor);
  const values = handle === undefined ? undefined : lender.borrow?.(handle);
  if (!values) return undefined;
  // The memory outlives the loan, even if the tensor does not.
  const held = lender.share(handle as Handle);
  return {
    values,
    end(): void {
      lender.giveBack?.(values);
      lender.release(held);
    },
  };
}
