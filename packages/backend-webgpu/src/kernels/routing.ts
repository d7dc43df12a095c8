// Rows of router logits are short, so each gets one thread.
import type { Kernel, OpAttrs } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../device/shader.js';
import { sizeOf, sumRows } from './arrays.js';

const choose = perThread({
  name: 'topK',
  reads: { logits: 'f32' },
  writes: { chosen: 'i32' },
  params: { width: 'i32', k: 'i32' },
  body: `
    let at = i * p.width;
    for (var rank = 0; rank < p.k; rank++) {
      var best = -1;
      for (var expert = 0; expert < p.width; expert++) {
        var taken = false;
        for (var j = 0; j < rank; j++) { taken |= chosen[i * p.k + j] == expert; }
        if (!taken && (best < 0 || logits[at + expert] > logits[at + best])) { best = expert; }
      }
      chosen[i * p.k + rank] = best;
    }`,
});

export const topK: Kernel<OpAttrs['topK']> = {
  forward([logits], { k }) {
    const { rows, width } = sizeOf(logits);
    const chosen = empty([rows, k], 'int32');
    choose(rows, { logits, chosen, width, k });
    return chosen;
  },
};

/** Writes `factor` times the softmax of `logit(0)` to `logit(length - 1)` into row i of y. */
const softmaxRow = (length: string, factor: string): string => `
  var top = LOWEST;
  for (var j = 0; j < ${length}; j++) { top = max(top, logit(i, j)); }
  var sum = 0.0;
  for (var j = 0; j < ${length}; j++) { sum += exp(logit(i, j) - top); }
  for (var j = 0; j < ${length}; j++) { y[i * ${length} + j] = ${factor} * exp(logit(i, j) - top) / sum; }`;

const softmaxOfChosen = perThread({
  name: 'mixtureWeights',
  reads: { logits: 'f32', chosen: 'i32' },
  writes: { y: 'f32' },
  params: { width: 'i32', k: 'i32' },
  helpers: 'fn logit(row: i32, j: i32) -> f32 { return logits[row * p.width + chosen[row * p.k + j]]; }',
  body: softmaxRow('p.k', '1.0'),
});

const mixtureGradient = perThread({
  name: 'mixtureWeightsGradient',
  reads: { dy: 'f32', y: 'f32', chosen: 'i32' },
  writes: { dx: 'f32' },
  params: { width: 'i32', k: 'i32' },
  body: `
    var mean = 0.0;
    for (var slot = i * p.k; slot < (i + 1) * p.k; slot++) { mean += dy[slot] * y[slot]; }
    for (var expert = 0; expert < p.width; expert++) { dx[i * p.width + expert] = 0.0; }
    for (var slot = i * p.k; slot < (i + 1) * p.k; slot++) {
      dx[i * p.width + chosen[slot]] += y[slot] * (dy[slot] - mean);
    }`,
});

export const mixtureWeights: Kernel<OpAttrs['mixtureWeights']> = {
  forward([logits, chosen], _attrs, save) {
    const { rows, width } = sizeOf(logits);
    const y = empty(chosen.shape);
    softmaxOfChosen(rows, { logits, chosen, y, width, k: widthOf(chosen) });
    save?.(y, chosen);
    return y;
  },
  backward(dy, [y, chosen], _attrs, [[rows, width]]) {
    const dx = empty([rows, width]);
    mixtureGradient(rows, { dy, y, chosen, dx, width, k: widthOf(chosen) });
    return [dx, null];
  },
};

const sharedSoftmax = perThread({
  name: 'expertLoads',
  reads: { logits: 'f32', shares: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32' },
  helpers: 'fn logit(row: i32, j: i32) -> f32 { return logits[row * p.width + j]; }',
  body: softmaxRow('p.width', 'shares[i]'),
});

const imbalance = perThread({
  name: 'balancePenalty',
  reads: { mass: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32' },
  body: `
    var sum = 0.0;
    for (var j = 0; j < p.width; j++) { let excess = mass[j] - 1.0 / f32(p.width); sum += excess * excess; }
    y[0] = f32(p.width) * sum;`,
});

/** `loads` holds each row's softmax times its share. */
const imbalanceGradient = perThread({
  name: 'balancePenaltyGradient',
  reads: { dy: 'f32', loads: 'f32', mass: 'f32', shares: 'f32' },
  writes: { dx: 'f32' },
  params: { width: 'i32' },
  helpers: 'fn slope(j: i32) -> f32 { return 2.0 * (f32(p.width) * mass[j] - 1.0); }',
  body: `
    let at = i * p.width;
    var mean = 0.0;
    if (shares[i] != 0.0) {
      for (var j = 0; j < p.width; j++) { mean += slope(j) * loads[at + j] / shares[i]; }
    }
    for (var j = 0; j < p.width; j++) { dx[at + j] = dy[0] * loads[at + j] * (slope(j) - mean); }`,
});

export const balancePenalty: Kernel<OpAttrs['balancePenalty']> = {
  forward([logits], { shares }, save) {
    const { rows, width } = sizeOf(logits);
    const [loads, y] = [empty(logits.shape), empty([])];
    sharedSoftmax(rows, { logits, shares, y: loads, width });
    save?.(loads);
    const mass = sumRows(loads);
    save?.(mass);
    imbalance(1, { mass, y, width });
    return y;
  },
  backward(dy, [loads, mass], { shares }) {
    const { rows, width } = sizeOf(loads);
    const dx = empty(loads.shape);
    imbalanceGradient(rows, { dy, loads, mass, shares, dx, width });
    return [dx];
  },
};
