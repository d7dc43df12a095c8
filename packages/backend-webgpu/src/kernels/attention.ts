import type { HeadAttrs, Kernel, OpAttrs, Tensor } from '@entropy-moe/tensor';
import { empty, perThread, widthOf } from '../device/shader.js';
import { attend, attendBack } from './attend.js';
import type { Heads } from './heads.js';
import { causalSpans } from './spans.js';

/** A pair of channels per thread: first those that stay of the past, then the new rows with their keys turned. */
const extend = perThread({
  name: 'extendCache',
  reads: { qkv: 'f32', past: 'f32', rotation: 'f32' },
  writes: { y: 'f32' },
  params: { width: 'i32', qkvWidth: 'i32', size: 'i32', drop: 'i32', kept: 'i32' },
  body: `
    let row = 2 * i / p.width - p.kept;
    let column = 2 * i % p.width;
    var pair: vec2f;
    if (row < 0) {
      let at = p.drop * p.width + 2 * i;
      pair = vec2f(past[at], past[at + 1]);
    } else {
      let at = (row + 1) * p.qkvWidth - p.width + column;
      let angle = row * p.size + column % p.size;
      pair = vec2f(qkv[at], qkv[at + 1]);
      if (2 * column < p.width) { pair = rotation[angle] * pair + rotation[angle + 1] * vec2f(-pair.y, pair.x); }
    }
    y[2 * i] = pair.x;
    y[2 * i + 1] = pair.y;`,
});

/** The queries of qkv, with the keys and values of a cache, or else with its own. */
function headsOf(qkv: Tensor, { heads, kvHeads, rotation }: HeadAttrs, cache?: Tensor): Heads {
  const size = widthOf(qkv) / (heads + 2 * kvHeads);
  return { q: qkv, kv: cache ?? qkv, keyColumn: cache ? 0 : heads * size, heads, kvHeads, size, rotation };
}

export const attention: Kernel<OpAttrs['attention']> = {
  forward([qkv], attrs, save) {
    save?.(qkv);
    return attend(headsOf(qkv, attrs), causalSpans(attrs.firstKey, 0), save);
  },
  backward: (dy, [qkv, ...saved], attrs) => attendBack(dy, headsOf(qkv, attrs), causalSpans(attrs.firstKey, 0), saved),
};

export const extendCache: Kernel<OpAttrs['extendCache']> = {
  forward([qkv, past], attrs) {
    const { size, kvHeads, rotation } = headsOf(qkv, attrs);
    const { drop } = attrs;
    const [kept, width] = [past ? Math.max(0, past.shape[0] - drop) : 0, 2 * kvHeads * size];
    const y = empty([kept + qkv.shape[0], width]);
    extend(y.size / 2, { qkv, past, rotation, y, width, qkvWidth: widthOf(qkv), size, drop, kept });
    return y;
  },
};

export const cachedAttention: Kernel<OpAttrs['cachedAttention']> = {
  forward: ([qkv, cache], attrs) =>
    attend(headsOf(qkv, attrs, cache), causalSpans(attrs.firstKey, cache.shape[0] - qkv.shape[0])),
};

export const branchAttention: Kernel<OpAttrs['branchAttention']> = {
  forward([qkv, past], attrs) {
    const runs = Int32Array.from({ length: 2 * qkv.shape[0] }, (_, i) => (i % 2 ? past.shape[0] : attrs.drop));
    return attend({ ...headsOf(qkv, attrs, past), seesItself: true }, runs);
  },
};
