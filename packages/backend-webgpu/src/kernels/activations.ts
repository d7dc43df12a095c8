import type { Kernel, OpAttrs, Tensor } from '@entropy-moe/tensor';
import { empty, LANES, perGroup, perThread, REDUCTIONS } from '../device/shader.js';
import { sizeOf } from './arrays.js';
import { summed } from './sums.js';

const normalize = perGroup({
  name: 'rmsNorm',
  reads: { x: 'f32', weight: 'f32' },
  writes: { y: 'f32', scales: 'f32' },
  params: { width: 'i32', epsilon: 'f32' },
  helpers: REDUCTIONS,
  body: `
    let at = i * p.width;
    var squares = 0.0;
    for (var d = lane; d < p.width; d += LANES) { squares += x[at + d] * x[at + d]; }
    let scale = 1.0 / sqrt(groupSum(lane, squares) / f32(p.width) + p.epsilon);
    for (var d = lane; d < p.width; d += LANES) { y[at + d] = x[at + d] * scale * weight[d]; }
    if (lane == 0) { scales[i] = scale; }`,
});

const ROWS_PER_PART = 32;

/** A workgroup for each row of dx, and after those a thread for each part of the weight's gradient. */
const normGradients = perGroup({
  name: 'rmsNormGradients',
  reads: { dy: 'f32', x: 'f32', weight: 'f32', scales: 'f32' },
  writes: { dx: 'f32', parts: 'f32' },
  params: { rows: 'i32', width: 'i32' },
  helpers: REDUCTIONS,
  body: `
    if (i >= p.rows) {
      let cell = (i - p.rows) * LANES + lane;
      let first = cell / p.width * ${ROWS_PER_PART};
      var sum = 0.0;
      for (var row = first; row < min(p.rows, first + ${ROWS_PER_PART}); row++) {
        let at = row * p.width + cell % p.width;
        sum += dy[at] * x[at] * scales[row];
      }
      if (first < p.rows) { parts[cell] = sum; }
      return;
    }
    let at = i * p.width;
    let scale = scales[i];
    var along = 0.0;
    for (var d = lane; d < p.width; d += LANES) { along += dy[at + d] * weight[d] * x[at + d]; }
    along = groupSum(lane, along) * scale * scale / f32(p.width);
    for (var d = lane; d < p.width; d += LANES) { dx[at + d] = scale * (dy[at + d] * weight[d] - x[at + d] * along); }`,
});

export const rmsNorm: Kernel<OpAttrs['rmsNorm']> = {
  forward([x, weight], { epsilon }, save) {
    const { rows, width } = sizeOf(x);
    const [y, scales] = [empty(x.shape), empty([rows])];
    normalize(rows, { x, weight, y, scales, width, epsilon });
    save?.(x, weight, scales);
    return y;
  },
  backward(dy, [x, weight, scales]) {
    const { rows, width } = sizeOf(x);
    const [dx, count] = [empty(x.shape), Math.ceil(rows / ROWS_PER_PART)];
    const groups = rows + Math.ceil((count * width) / LANES);
    const values = { dy, x, weight, scales, dx, rows, width };
    return [dx, ...summed(count, [weight.shape], (parts) => normGradients(groups, { ...values, parts }))];
  },
};

// The bound keeps exp finite: WGSL leaves overflow undefined.
const GATE_AND_UP = `
  let at = i + i / p.width * p.width;
  let gate = gateUp[at];
  let up = gateUp[at + p.width];
  let sigmoid = 1.0 / (1.0 + exp(min(-gate, 80.0)));`;

const gating = perThread({
  name: 'swiglu',
  reads: { gateUp: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32' },
  body: `${GATE_AND_UP} y[i] = gate * sigmoid * up;`,
});

const gatingGradient = perThread({
  name: 'swigluGradient',
  reads: { dy: 'f32', gateUp: 'f32' },
  writes: { dx: 'f32' },
  params: { width: 'i32' },
  body: `${GATE_AND_UP}
    dx[at] = dy[i] * up * sigmoid * (1.0 + gate * (1.0 - sigmoid));
    dx[at + p.width] = dy[i] * gate * sigmoid;`,
});

export function gated(gateUp: Tensor): Tensor {
  const { rows, width } = sizeOf(gateUp);
  const y = empty([rows, width / 2]);
  gating(y.size, { gateUp, y, width: width / 2 });
  return y;
}

export function gatedBack(dy: Tensor, gateUp: Tensor): Tensor {
  const dx = empty(gateUp.shape);
  gatingGradient(dy.size, { dy, gateUp, dx, width: sizeOf(dy).width });
  return dx;
}

export const swiglu: Kernel<OpAttrs['swiglu']> = {
  forward([gateUp], _attrs, save) {
    save?.(gateUp);
    return gated(gateUp);
  },
  backward: (dy, [gateUp]) => [gatedBack(dy, gateUp)],
};
