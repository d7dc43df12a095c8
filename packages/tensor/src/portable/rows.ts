import * as tf from '@tensorflow/tfjs-core';
import type { Kernel, Kernels } from '../kernels/contracts.js';
import { activeKernels, runKernel } from '../kernels/dispatch.js';

const indexColumn = (rows: Int32Array): tf.Tensor => tf.tensor(rows, [rows.length, 1], 'int32');

// The stock gradient of `gather` makes one pass per table row; a scatter makes one pass in all.
const takeRowsKernel: Kernel<Int32Array> = {
  forward: ([x], rows) => tf.tidy(() => tf.gather(x, tf.tensor1d(rows, 'int32'))),
  backward: (dy, _saved, rows, [shape]) => [tf.tidy(() => tf.scatterND(indexColumn(rows), dy, shape))],
};

/** @internal The given rows of `x` [N, …] → [rows.length, …]. Rows may repeat. */
export function takeRows(x: tf.Tensor, rows: Int32Array): tf.Tensor {
  return runKernel('takeRows', takeRowsKernel, [x], rows);
}

/** Undoes a permutation: row i of `x` came from row `order[i]`. */
export function restoreOrder(x: tf.Tensor, order: number[]): tf.Tensor {
  const inverse = new Int32Array(order.length);
  order.forEach((row, i) => {
    inverse[row] = i;
  });
  return takeRows(x, inverse);
}

export const sliceRows = (x: tf.Tensor, start: number, end: number): tf.Tensor => tf.slice(x, start, end - start);

export const sliceColumns = (x: tf.Tensor, start: number, end: number): tf.Tensor =>
  tf.slice(x, [0, start], [x.shape[0], end - start]);

/** Added to a score to hide it from a softmax. Finite, so that a row with nothing to see gives no NaN. */
export const HIDDEN = -1e30;

const shortcutsFor = ({ dtype, rank }: tf.Tensor): Kernels | undefined =>
  dtype === 'float32' && rank === 2 && tf.engine().state.gradientDepth === 0 ? activeKernels() : undefined;

/** @internal Matrices one below the other. One matrix is returned as it is, so call this inside a `tidy`. */
export const joinRows = (parts: tf.Tensor[]): tf.Tensor =>
  parts.length === 1 ? parts[0] : ((parts[0] && shortcutsFor(parts[0])?.joinRows?.(parts)) ?? tf.concat(parts, 0));

/** @internal The rows from `start` up to `end`. All rows are `x` itself, so call this inside a `tidy`. */
export const rowsOf = (x: tf.Tensor, start: number, end: number): tf.Tensor =>
  end - start === x.shape[0] ? x : (shortcutsFor(x)?.rowsOf?.(x, start, end) ?? tf.slice(x, start, end - start));

/** @internal Undoes `joinRows`, given the rows of each part. */
export function splitRows(x: tf.Tensor, counts: number[]): tf.Tensor[] {
  let end = 0;
  return counts.map((count) => {
    end += count;
    return rowsOf(x, end - count, end);
  });
}
