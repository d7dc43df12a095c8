// Stock tfjs ops: the JavaScript backend's kernels, with native ones in front for the common float32 cases.
import '@entropy-moe/tensor';
import { version_cpu } from '@tensorflow/tfjs-backend-cpu';
import * as tf from '@tensorflow/tfjs-core';
import { addon, adopt, entryOf, NO_HANDLE, withBorrowedValues } from '../backend.js';
import { floats, ints, MAX_PARTS, Operation } from '../operands.js';

type Info = tf.TensorInfo;
/** Returns nothing for a case that it leaves to the stock kernel, invalid ones included. */
type FastKernel = (inputs: Record<string, Info>, attrs: never) => Info | undefined;

const { sizeFromShape, arraysEqual } = tf.util;
const isFloat = ({ dtype }: Info): boolean => dtype === 'float32';

function combine(operation: number, a: Info, b: Info): Info | undefined {
  if (!isFloat(a) || !isFloat(b)) return undefined;
  if (!arraysEqual(a.shape, b.shape) && sizeFromShape(a.shape) !== 1 && sizeFromShape(b.shape) !== 1) return undefined;
  const shape = tf.broadcast_util.assertAndGetBroadcastShape(a.shape, b.shape);
  return adopt(addon.combine(operation, floats(a), floats(b)), shape);
}

const filled = (shape: number[], value: number): Info => adopt(addon.fill(sizeFromShape(shape), value), shape);

function matMul(a: Info, b: Info, { transposeA, transposeB }: tf.BatchMatMulAttrs): Info | undefined {
  if (!isFloat(a) || !isFloat(b) || a.shape.length < 2 || b.shape.length < 2) return undefined;
  const [m, k] = transposeA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [depth, n] = transposeB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  const outer = [a.shape.slice(0, -2), b.shape.slice(0, -2)];
  const batch = tf.broadcast_util.assertAndGetBroadcastShape(outer[0], outer[1]);
  const [batchA, batchB, total] = [...outer, batch].map(sizeFromShape);
  if (k !== depth || total === 0 || [batchA, batchB].some((size) => size !== 1 && size !== total)) return undefined;
  const transposes = [transposeA, transposeB].map(Number);
  const handle = addon.matMul(m, n, k, batchA, batchB, ...transposes, floats(a), floats(b), 0);
  return adopt(handle, [...batch, m, n]);
}

const FAST_KERNELS: Record<string, FastKernel> = {
  [tf.Add]: ({ a, b }) => combine(Operation.add, a, b),
  [tf.Sub]: ({ a, b }) => combine(Operation.subtract, a, b),
  [tf.Multiply]: ({ a, b }) => combine(Operation.multiply, a, b),
  [tf.RealDiv]: ({ a, b }) => combine(Operation.divide, a, b),
  [tf.Square]: ({ x }) => combine(Operation.multiply, x, x),
  [tf.BatchMatMul]: ({ a, b }, attrs: tf.BatchMatMulAttrs) => matMul(a, b, attrs),
  [tf.ZerosLike]: ({ x }) => (isFloat(x) ? filled(x.shape, 0) : undefined),
  [tf.OnesLike]: ({ x }) => (isFloat(x) ? filled(x.shape, 1) : undefined),
  [tf.Fill]: (_inputs, { shape, value, dtype }: tf.FillAttrs) =>
    typeof value === 'number' && (dtype ?? 'float32') === 'float32' ? filled(shape, value) : undefined,

  [tf.AddN](inputs) {
    const terms = Object.values(inputs);
    if (terms.length < 2 || !terms.every(isFloat)) return undefined;
    let sum = addon.combine(Operation.add, floats(terms[0]), floats(terms[1]));
    for (const term of terms.slice(2)) {
      const earlier = sum;
      try {
        sum = addon.combine(Operation.add, earlier, floats(term));
      } finally {
        addon.release(earlier);
      }
    }
    return adopt(sum, terms[0].shape);
  },

  [tf.Sum]({ x }, { axis, keepDims }: tf.SumAttrs) {
    if (!isFloat(x) || new Set(tf.util.parseAxisParam(axis, x.shape)).size !== x.shape.length) return undefined;
    return adopt(addon.sum(floats(x)), keepDims ? x.shape.map(() => 1) : []);
  },

  [tf.Slice]({ x }, { begin, size }: tf.SliceAttrs) {
    // The stock kernel slices a JavaScript array without a copy.
    if (entryOf(x.dataId).handle === NO_HANDLE) return undefined;
    const [start, shape] = tf.slice_util.parseSliceParams(x, begin, size);
    tf.slice_util.assertParamsValid(x, start, shape);
    if (x.shape.length === 0 || !tf.slice_util.isSliceContinous(x.shape, start, shape)) return undefined;
    const offset = tf.slice_util.computeFlatOffset(start, tf.util.computeStrides(x.shape));
    return sizeFromShape(shape) > 0 ? adopt(addon.slice(floats(x), offset, sizeFromShape(shape)), shape) : undefined;
  },

  [tf.Concat](inputs, { axis }: tf.ConcatAttrs) {
    const parts = Object.values(inputs);
    const shapes = parts.map((part) => part.shape);
    const [along] = tf.util.parseAxisParam(axis, shapes[0]);
    if (!parts.every(isFloat) || parts.length > MAX_PARTS || sizeFromShape(shapes[0].slice(0, along)) !== 1)
      return undefined;
    tf.backend_util.assertParamsConsistent(shapes, along);
    return adopt(addon.concat(...parts.map(floats)), tf.backend_util.computeOutShape(shapes, along));
  },

  [tf.GatherV2]({ x, indices }, { axis, batchDims }: tf.GatherV2Attrs) {
    const width = sizeFromShape(x.shape.slice(1));
    if (!isFloat(x) || x.shape.length === 0 || axis !== 0 || batchDims || width === 0) return undefined;
    const ids = ints(indices);
    const handle = addon.embeddingSum(x.shape[0], width, floats(x), ids.length, 1, ids);
    return adopt(handle, [...indices.shape, ...x.shape.slice(1)]);
  },
};

export function registerStockKernels(backendName: string): void {
  // Importing the package registers its kernels, but bundlers for Node drop an import of which nothing is used.
  if (!version_cpu) throw new Error('@tensorflow/tfjs-backend-cpu is missing');
  for (const config of tf.getKernelsForBackend('cpu')) {
    const fast: FastKernel | undefined = FAST_KERNELS[config.kernelName];
    tf.registerKernel({
      ...config,
      backendName,
      kernelFunc: (call) =>
        fast?.(call.inputs as Record<string, Info>, call.attrs as never) ??
        withBorrowedValues(() => config.kernelFunc(call)),
    });
  }
}
