import type { Kernel, OpAttrs, Tensor } from '@entropy-moe/tensor';
import { empty, perGroup, perThread, REDUCTIONS, widthOf } from '../device/shader.js';
import { sizeOf, sumRows } from './arrays.js';

const SOFTMAX_SUM = `
  let at = i * p.width;
  var top = LOWEST;
  for (var d = lane; d < p.width; d += LANES) { top = max(top, logits[at + d]); }
  top = groupMax(lane, top);
  var sum = 0.0;
  for (var d = lane; d < p.width; d += LANES) { sum += exp(logits[at + d] - top); }
  sum = groupSum(lane, sum);`;

const pickTargets = perGroup({
  name: 'targetLogProbs',
  reads: { logits: 'f32', targets: 'i32' },
  writes: { y: 'f32', normalizers: 'f32' },
  params: { width: 'i32', scale: 'f32', ignored: 'i32' },
  helpers: REDUCTIONS,
  body: `${SOFTMAX_SUM}
    if (lane == 0) {
      y[i] = select(p.scale * (logits[at + targets[i]] - top - log(sum)), 0.0, targets[i] == p.ignored);
      normalizers[i] = top + log(sum);
    }`,
});

const lossGradient = perThread({
  name: 'crossEntropyGradient',
  reads: { dy: 'f32', logits: 'f32', normalizers: 'f32', targets: 'i32' },
  writes: { dx: 'f32' },
  params: { width: 'i32', scale: 'f32' },
  body: `
    let wanted = targets[i / p.width];
    let excess = exp(logits[i] - normalizers[i / p.width]) - f32(i % p.width == wanted);
    dx[i] = select(dy[0] * p.scale * excess, 0.0, wanted == 0);`,
});

const entropies = perGroup({
  name: 'softmaxEntropy',
  reads: { logits: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32' },
  helpers: REDUCTIONS,
  body: `${SOFTMAX_SUM}
    var moment = 0.0;
    for (var d = lane; d < p.width; d += LANES) { let gap = logits[at + d] - top; moment += gap * exp(gap); }
    moment = groupSum(lane, moment);
    if (lane == 0) { y[i] = log(sum) - moment / sum; }`,
});

/** `scale` times each target's log-probability (0 for the `ignored` target), and each row's log-normaliser. */
function logProbs(logits: Tensor, targets: Int32Array, scale: number, ignored: number): [Tensor, Tensor] {
  const { rows, width } = sizeOf(logits);
  const [y, normalizers] = [empty([rows]), empty([rows])];
  pickTargets(rows, { logits, targets, y, normalizers, width, scale, ignored });
  return [y, normalizers];
}

export const crossEntropy: Kernel<OpAttrs['crossEntropy']> = {
  forward([logits], { targets, scale }, save) {
    const [losses, normalizers] = logProbs(logits, targets, -scale, 0);
    save?.(logits, normalizers);
    return sumRows(losses);
  },
  backward(dy, [logits, normalizers], { targets, scale }) {
    const dx = empty(logits.shape);
    lossGradient(dx.size, { dy, logits, normalizers, targets, dx, width: widthOf(logits), scale });
    return [dx];
  },
};

export const targetLogProbs: Kernel<OpAttrs['targetLogProbs']> = {
  forward: ([logits], { targets }) => logProbs(logits, targets, 1, -1)[0],
};

export const softmaxEntropy: Kernel<OpAttrs['softmaxEntropy']> = {
  forward([logits]) {
    const { rows, width } = sizeOf(logits);
    const y = empty([rows]);
    entropies(rows, { logits, y, width });
    return y;
  },
};
