// The norm, the clipping factor and the decision to skip a non-finite step all stay on the device.
import { type AdamWKernel, type Tensor, tf } from '@entropy-moe/tensor';
import { perJob } from '../device/jobs.js';
import { empty, perThread, REDUCTIONS } from '../device/shader.js';
import { own, sumRows, zeros } from './arrays.js';

const VALUES_PER_GROUP = 8192;

const sumSquares = perJob({
  name: 'sumSquares',
  ...{ reads: {}, writes: { parts: 'f32' }, params: {} },
  each: { reads: { x: 'f32' }, writes: {}, params: { size: 'i32', offset: 'i32' } },
  helpers: REDUCTIONS,
  body: `
    let end = min(p.size$, (group + 1) * ${VALUES_PER_GROUP});
    var sum = 0.0;
    for (var at = group * ${VALUES_PER_GROUP} + lane; at < end; at += LANES) { sum += x$[at] * x$[at]; }
    sum = groupSum(lane, sum);
    if (lane == 0) { parts[p.offset$ + group] = sum; }`,
});

/** Threads that race here all write the same value. */
const markUsed = perThread({
  name: 'markUsedRows',
  reads: { gradient: 'f32' },
  writes: { used: 'i32' },
  params: { rowSize: 'i32' },
  body: 'if (gradient[i] != 0.0) { used[i / p.rowSize] = 1; }',
});

const update = perThread({
  name: 'adamW',
  // The norm is bound as bits, because a shader compiler may assume that floats are finite.
  reads: { gradient: 'f32', norm: 'i32', used: 'i32' },
  writes: { value: 'f32', mean: 'f32', variance: 'f32' },
  params: {
    rowSize: 'i32',
    clipNorm: 'f32',
    beta1: 'f32',
    beta2: 'f32',
    rest1: 'f32',
    rest2: 'f32',
    epsilon: 'f32',
    stepSize: 'f32',
    correction: 'f32',
    decay: 'f32',
  },
  body: `
    if ((norm[0] & 0x7f800000) == 0x7f800000 || (p.rowSize > 0 && used[i / p.rowSize] == 0)) { return; }
    var g = gradient[i];
    if (p.clipNorm > 0.0) { g *= min(1.0, p.clipNorm / (bitcast<f32>(norm[0]) + 1e-6)); }
    let m = p.beta1 * mean[i] + p.rest1 * g;
    let v = p.beta2 * variance[i] + p.rest2 * g * g;
    mean[i] = m;
    variance[i] = v;
    value[i] = value[i] * p.decay - p.stepSize * m / (sqrt(v / p.correction) + p.epsilon);`,
});

function normOf(gradients: Tensor[]): Tensor {
  let end = 0;
  const jobs = gradients.map((x) => {
    const groups = Math.ceil(x.size / VALUES_PER_GROUP);
    end += groups;
    return { x, size: x.size, groups, offset: end - groups };
  });
  const parts = empty([end]);
  sumSquares(jobs, { parts });
  return tf.sqrt(sumRows(parts));
}

export const adamW: AdamWKernel = (slots, { step, beta1, beta2, epsilon, clipNorm, others = [] }) =>
  tf.tidy(() => {
    const norm = normOf([...others, ...slots].map(({ gradient }) => gradient));
    const shared = { norm, clipNorm, beta1, beta2, rest1: 1 - beta1, rest2: 1 - beta2, epsilon };
    for (const { value, gradient, mean, variance, learningRate, weightDecay, sparse } of slots) {
      const used = sparse ? zeros([value.shape[0]], 'int32') : undefined;
      const rowSize = used ? value.size / used.size : 0;
      if (used) markUsed(value.size, { gradient, used, rowSize });
      update(value.size, {
        ...shared,
        gradient,
        used,
        rowSize,
        value: own(value),
        mean: own(mean),
        variance: own(variance),
        stepSize: learningRate / (1 - beta1 ** step),
        correction: 1 - beta2 ** step,
        decay: 1 - learningRate * weightDecay,
      });
      used?.dispose();
    }
    return norm;
  });
