import type { Kernel, OpAttrs } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../shader.js';
import { attend, attendBack } from './attend.js';
import { poolSpans, spreadSpans } from './spans.js';

/** Finds where one channel of one patch has its first maximum. */
const WINNER = `
  let first = offsets[i / p.width] * p.width + i % p.width;
  let end = offsets[i / p.width + 1] * p.width;
  var winner = first;
  for (var at = first + p.width; at < end; at += p.width) {
    if (x[at] > x[winner]) { winner = at; }
  }`;

const maximum = perThread({
  name: 'patchMax',
  reads: { x: 'f32', offsets: 'i32' },
  writes: { y: 'f32' },
  params: { width: 'i32' },
  body: `${WINNER}
    if (first < end) { y[i] = x[winner]; } else { y[i] = 0.0; }`,
});

const maximumGradient = perThread({
  name: 'patchMaxGradient',
  reads: { dy: 'f32', x: 'f32', offsets: 'i32' },
  writes: { dx: 'f32' },
  params: { width: 'i32' },
  body: `${WINNER}
    for (var at = first; at < end; at += p.width) { dx[at] = select(0.0, dy[i], at == winner); }`,
});

export const patchMax: Kernel<OpAttrs['patchMax']> = {
  forward([x], { offsets }, save) {
    const y = empty([offsets.length - 1, widthOf(x)]);
    maximum(y.size, { x, offsets, y, width: widthOf(x) });
    save?.(x);
    return y;
  },
  backward(dy, [x], { offsets }) {
    const dx = empty(x.shape);
    maximumGradient(dy.size, { dy, x, offsets, dx, width: widthOf(x) });
    return [dx];
  },
};

export const poolAttention: Kernel<OpAttrs['poolAttention']> = {
  forward: ([q, kv], { offsets, k, heads }, save) => attend(q, kv, poolSpans(offsets, k), heads, save),
  backward: (dy, saved, { offsets, k, heads }) => attendBack(dy, saved, poolSpans(offsets, k), heads),
};

export const spreadAttention: Kernel<OpAttrs['spreadAttention']> = {
  forward: ([q, kv], { reads, k, heads }, save) => attend(q, kv, spreadSpans(reads, k), heads, save),
  backward: (dy, saved, { reads, k, heads }) => attendBack(dy, saved, spreadSpans(reads, k), heads),
};
