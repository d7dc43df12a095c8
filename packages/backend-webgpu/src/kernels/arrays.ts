// Small steps that several kernels share.
import { type Tensor, tf, type Variable } from '@entropy-moe/tensor';
import { activeBackend, empty, LANES, perGroup, perThread, REDUCTIONS, widthOf } from '../device/shader.js';

const clear = perThread({ name: 'clear', reads: {}, writes: { y: 'i32' }, params: {}, body: 'y[i] = 0;' });

export function zeros(shape: number[], dtype?: 'int32'): Tensor {
  const y = empty(shape, dtype);
  clear(y.size, { y });
  return y;
}

const copy = perThread({
  name: 'copy',
  reads: { x: 'f32' },
  writes: { y: 'f32' },
  params: { scale: 'f32' },
  body: 'y[i] = p.scale * x[i];',
});

export function scaled(x: Tensor, scale: number): Tensor {
  const y = empty(x.shape);
  copy(y.size, { x, y, scale });
  return y;
}

/** Readies a variable for an update in place. If another tensor shares its data, it gets a copy of its own first. */
export function own(variable: Variable): Variable {
  const backend = activeBackend();
  backend.uploadToGPU(variable.dataId);
  if (backend.refCount(variable.dataId) > 1) tf.tidy(() => variable.assign(scaled(variable, 1)));
  backend.willOverwrite(variable);
  return variable;
}

const sumFields = { reads: { x: 'f32' }, writes: { y: 'f32' }, params: { rows: 'i32' } } as const;

const sumFewRows = perThread({
  name: 'sumFewRows',
  ...sumFields,
  body: `
    var sum = 0.0;
    for (var row = 0; row < p.rows; row++) { sum += x[row * p.count + i]; }
    y[i] = sum;`,
});

const sumManyRows = perGroup({
  name: 'sumManyRows',
  ...sumFields,
  helpers: REDUCTIONS,
  body: `
    var sum = 0.0;
    for (var row = lane; row < p.rows; row += LANES) { sum += x[row * p.count + i]; }
    sum = groupSum(lane, sum);
    if (lane == 0) { y[i] = sum; }`,
});

/** Adds up the slices of `x` along its first axis, and disposes it. */
export function sumRows(x: Tensor): Tensor {
  const [rows, ...shape] = x.shape;
  const y = empty(shape);
  (rows <= LANES ? sumFewRows : sumManyRows)(y.size, { x, y, rows });
  x.dispose();
  return y;
}

export const sizeOf = (matrix: Tensor): { rows: number; width: number } => ({
  rows: matrix.shape[0],
  width: widthOf(matrix),
});
