// A weight's gradient is a long sum with few results, which would leave most of a GPU idle. So kernels compute it in
// parts, and the parts of several weights are added up together when the first of them is needed.
import { type Tensor, tf } from '@entropy-moe/tensor';
import type { OnDevice, Postponed } from '../device/backend.js';
import { perJob } from '../device/jobs.js';
import { activeBackend, empty, LANES } from '../device/shader.js';

const addParts = perJob({
  name: 'addParts',
  ...{ reads: {}, writes: {}, params: {} },
  each: {
    reads: { parts: 'f32' },
    writes: { y: 'f32' },
    params: { size: 'i32', offset: 'i32', stride: 'i32', rows: 'i32' },
  },
  body: `
    let at = group * LANES + lane;
    if (at >= p.size$) { return; }
    var sum = 0.0;
    for (var row = 0; row < p.rows$; row++) { sum += parts$[row * p.stride$ + p.offset$ + at]; }
    y$[at] = sum;`,
});

class Sums implements Postponed {
  readonly results = new Set<object>();
  readonly jobs: (Parameters<typeof addParts>[0][0] & { parts: OnDevice })[] = [];

  run(): void {
    addParts(this.jobs, {});
    for (const { parts } of this.jobs) activeBackend().disposeData(parts.dataId);
  }
}

/**
 * Tensors of these shapes. `fill` writes `rows` rows of parts, each with the values of all the tensors end to end;
 * the tensors are the sums of the rows.
 */
export function summed(rows: number, shapes: number[][], fill: (parts: OnDevice) => void): Tensor[] {
  const backend = activeBackend();
  const results = shapes.map((shape) => empty(shape));
  if (rows === 1 && results.length === 1) {
    fill(results[0]);
    return results;
  }
  const stride = tf.util.sum(results.map(({ size }) => size));
  const parts = backend.makeTensorInfo([rows, stride], 'float32');
  try {
    fill(parts);
    let offset = 0;
    for (const y of results) {
      const sums = (backend.postponed as Sums | undefined) ?? new Sums();
      backend.postponed = sums;
      backend.incRef(parts.dataId);
      sums.results.add(y.dataId);
      sums.jobs.push({ parts, y, size: y.size, offset, stride, rows, groups: Math.ceil(y.size / LANES) });
      if (sums.jobs.length === addParts.jobsPerDispatch) backend.catchUp(y.dataId);
      offset += y.size;
    }
    return results;
  } finally {
    backend.disposeData(parts.dataId);
  }
}
