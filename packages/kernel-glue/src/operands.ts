// From tensors to the addon's arguments, and from its handles to tensors.
import type { ProductAttrs } from '@entropy-moe/tensor/lean';
import { engine, type Tensor, type TensorInfo, util } from '@tensorflow/tfjs-core';
import type { Floats, Handle, Rows } from './addon.js';
import { active, addon, adopt, entryOf, NO_HANDLE } from './backend.js';

/** While it is set, every tensor that is handed to the addon as floats is added to it. */
export const watch: { read?: Set<TensorInfo> } = {};

/** Where every call would copy an array, one of this length moves to the addon's memory on first use. */
const LEAST_MOVED = 16;

export function floats(tensor: TensorInfo): Floats {
  watch.read?.add(tensor);
  if (tensor.dtype !== 'float32') throw new Error(`Expected a float32 tensor, but got ${tensor.dtype}`);
  const entry = entryOf(tensor.dataId);
  const { handle, array } = entry;
  if (handle !== NO_HANDLE) return handle;
  // A stock cast to float32 relabels an integer array without converting it.
  if (!(array instanceof Float32Array)) return new Float32Array(array as Int32Array);
  if (!active.traits.ownMemoryBytes || array.length < LEAST_MOVED) return array;
  entry.handle = addon.share(array);
  entry.size = array.length;
  entry.array = undefined;
  return entry.handle;
}

export function ints(tensor: TensorInfo): Int32Array {
  if (tensor.dtype !== 'int32') throw new Error(`Expected an int32 tensor, but got ${tensor.dtype}`);
  const { array } = entryOf(tensor.dataId);
  return array instanceof Int32Array ? array : new Int32Array(array as Uint8Array);
}

export function rows(tensor: TensorInfo): Rows {
  const { shape } = tensor;
  if (shape.length !== 2) throw new Error(`Expected a matrix, but got shape [${shape}]`);
  return [shape[0], shape[1], floats(tensor)];
}

export const rounds = ({ precision }: ProductAttrs): number => Number(precision === 'bfloat16');

/** In the order of `ProductKind` in kernels/native/bind_ops.cc. */
export const productKind = (attrs: ProductAttrs): number => rounds(attrs) || (attrs.rowwise ? 2 : 0);

/** The addon checks sizes only, and would take a transposed matrix for a good one. */
export function shaped(tensor: TensorInfo, shape: number[], name: string): TensorInfo {
  if (util.arraysEqual(tensor.shape, shape)) return tensor;
  throw new Error(`Expected ${name} to have shape [${shape}], but got [${tensor.shape}]`);
}

/** A trailing argument that may be absent. */
export function optional(tensor: Tensor | undefined, shape: number[], name: string): Floats[] {
  return tensor ? [floats(shaped(tensor, shape, name))] : [];
}

export function toTensor(handle: Handle, shape: number[]): Tensor {
  return engine().makeTensorFromTensorInfo(adopt(handle, shape));
}

export function toTensors(handles: Handle[], shapes: number[][]): Tensor[] {
  return handles.map((handle, i) => toTensor(handle, shapes[i]));
}

/** A new tensor on the same data. */
export function alias(tensor: Tensor): Tensor {
  entryOf(tensor.dataId).refCount++;
  return engine().makeTensorFromTensorInfo(tensor);
}

/** In the order of `Arithmetic` in kernels/native/kernels.h. */
export const Operation = { add: 0, subtract: 1, multiply: 2, divide: 3 } as const;

/** More inputs than this might overflow the stack as arguments of one call. */
export const MAX_PARTS = 10_000;
