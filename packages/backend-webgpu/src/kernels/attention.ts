import type { HeadAttrs, Kernel, OpAttrs, Tensor } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../shader.js';
import { copy } from './arrays.js';
import { attend, attendBack } from './attend.js';
import { causalSpans } from './spans.js';

/** Copies `width` columns, a pair per thread, and turns the first `turned` of them by RoPE, or back again. */
const copyTurning = perThread({
  name: 'rope',
  reads: { x: 'f32', rotation: 'f32' },
  writes: { y: 'f32' },
  params: {
    width: 'i32',
    turned: 'i32',
    size: 'i32',
    direction: 'f32',
    xOffset: 'i32',
    xWidth: 'i32',
    yOffset: 'i32',
    yWidth: 'i32',
  },
  body: `
    let row = 2 * i / p.width;
    let column = 2 * i % p.width;
    let source = p.xOffset + row * p.xWidth + column;
    var pair = vec2f(x[source], x[source + 1]);
    if (column < p.turned) {
      let angle = row * p.size + column % p.size;
      pair = rotation[angle] * pair + p.direction * rotation[angle + 1] * vec2f(-pair.y, pair.x);
    }
    let at = p.yOffset + row * p.yWidth + column;
    y[at] = pair.x;
    y[at + 1] = pair.y;`,
});

/** The columns of qkv that hold the queries, or the keys and values. */
interface Part {
  rows: number;
  column: number;
  width: number;
  turned: number;
  size: number;
  rotation: Float32Array;
}

function partsOf([rows, width]: number[], { heads, kvHeads, rotation }: HeadAttrs): { q: Part; kv: Part } {
  const size = width / (heads + 2 * kvHeads);
  return {
    q: { rows, size, rotation, column: 0, width: heads * size, turned: heads * size },
    kv: { rows, size, rotation, column: heads * size, width: 2 * kvHeads * size, turned: kvHeads * size },
  };
}

/** One part of qkv, rotated, below `spareRows` rows that are left unfilled. */
function extract(qkv: Tensor, part: Part, spareRows = 0): Tensor {
  const { rows, width, column } = part;
  const y = empty([spareRows + rows, width]);
  const places = { xOffset: column, xWidth: widthOf(qkv), yOffset: spareRows * width, yWidth: width };
  copyTurning((rows * width) / 2, { ...part, ...places, x: qkv, y, direction: 1 });
  return y;
}

function putBack(gradient: Tensor, part: Part, dQkv: Tensor): void {
  const places = { xOffset: 0, xWidth: part.width, yOffset: part.column, yWidth: widthOf(dQkv) };
  copyTurning(gradient.size / 2, { ...part, ...places, x: gradient, y: dQkv, direction: -1 });
}

export const attention: Kernel<OpAttrs['attention']> = {
  forward([qkv], attrs, save) {
    const { q, kv } = partsOf(qkv.shape, attrs);
    return attend(extract(qkv, q), extract(qkv, kv), causalSpans(attrs.firstKey, 0), attrs.heads, save);
  },
  backward(dy, saved, attrs, [shape]) {
    const { q, kv } = partsOf(shape, attrs);
    const [dq, dkv] = attendBack(dy, saved, causalSpans(attrs.firstKey, 0), attrs.heads);
    const dQkv = empty(shape);
    putBack(dq, q, dQkv);
    putBack(dkv, kv, dQkv);
    return [dQkv];
  },
};

export const extendCache: Kernel<OpAttrs['extendCache']> = {
  forward([qkv, past], attrs) {
    const { kv } = partsOf(qkv.shape, attrs);
    const kept = past ? Math.max(0, past.shape[0] - attrs.drop) : 0;
    const cache = extract(qkv, kv, kept);
    copy(kept * kv.width, { x: past, y: cache, offset: attrs.drop * kv.width, scale: 1 });
    return cache;
  },
};

export const cachedAttention: Kernel<OpAttrs['cachedAttention']> = {
  forward([qkv, cache], attrs) {
    const spans = causalSpans(attrs.firstKey, cache.shape[0] - qkv.shape[0]);
    return attend(extract(qkv, partsOf(qkv.shape, attrs).q), cache, spans, attrs.heads);
  },
};
