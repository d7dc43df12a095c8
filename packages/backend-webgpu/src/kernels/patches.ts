import type { CrossAttrs, Kernel, OpAttrs, Tensor } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../device/shader.js';
import { attend, attendBack } from './attend.js';
import type { Heads } from './heads.js';
import { poolSpans, type Spans, spreadSpans } from './spans.js';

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

function headsOf(q: Tensor, kv: Tensor, heads: number): Heads {
  return { q, kv, keyColumn: 0, heads, kvHeads: heads, size: widthOf(q) / heads };
}

function crossAttention<Attrs extends CrossAttrs>(spansOf: (attrs: Attrs) => Spans): Kernel<Attrs> {
  return {
    forward([q, kv], attrs, save) {
      save?.(q, kv);
      return attend(headsOf(q, kv, attrs.heads), spansOf(attrs), save);
    },
    backward: (dy, [q, kv, ...saved], attrs) => attendBack(dy, headsOf(q, kv, attrs.heads), spansOf(attrs), saved),
  };
}

export const poolAttention = crossAttention<OpAttrs['poolAttention']>(({ offsets, k }) => poolSpans(offsets, k));
export const spreadAttention = crossAttention<OpAttrs['spreadAttention']>(({ reads, k }) => spreadSpans(reads, k));
