// Attention with a running softmax. No score is stored: the backward pass recomputes each weight from the
// log-normaliser of its query, so memory is linear in length. One thread holds one head of one row.
import type { Save, Tensor } from '@entropy-moe/tensor';
import { empty, perThread, type Shader, widthOf } from '../shader.js';
import { readersOf, type Spans } from './spans.js';

const params = { rows: 'i32', heads: 'i32', kvHeads: 'i32', size: 'i32', scale: 'f32' } as const;

/** Registers cannot be sized by a uniform, so head sizes share one shader per power of two. */
function byCapacity<R, W, P>(make: (helpers: string) => Shader<R, W, P>): (size: number) => Shader<R, W, P> {
  const shaders = new Map<number, Shader<R, W, P>>();
  return (size) => {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(32, size)));
    const shader =
      shaders.get(capacity) ??
      make(`
        const CAPACITY = ${capacity};
        alias Head = array<f32, CAPACITY>;
        fn keyStart(key: i32, kvHead: i32) -> i32 { return (key * 2 * p.kvHeads + kvHead) * p.size; }`);
    shaders.set(capacity, shader);
    return shader;
  };
}

/** A loop over a head's channels `d`. The constant bound lets a compiler unroll it. */
const channels = (statements: string): string =>
  `for (var d = 0; d < CAPACITY; d++) { if (d == p.size) { break; } ${statements} }`;

// Neighbouring threads take neighbouring rows of one head, which read nearly the same keys.
const QUERY = `
  let row = i % p.rows;
  let head = i / p.rows;
  let kvHead = head / (p.heads / p.kvHeads);
  let at = (row * p.heads + head) * p.size;
  let toValue = p.kvHeads * p.size;
  var query: Head;
  ${channels('query[d] = q[at + d] * p.scale;')}`;

const forward = byCapacity((helpers) =>
  perThread({
    name: 'attend',
    reads: { q: 'f32', kv: 'f32', spans: 'i32' },
    writes: { y: 'f32', normalizers: 'f32' },
    params,
    helpers,
    body: `${QUERY}
      var mixed: Head;
      var top = LOWEST;
      var sum = 0.0;
      for (var key = spans[2 * row]; key < spans[2 * row + 1]; key++) {
        let k = keyStart(key, kvHead);
        var score = 0.0;
        ${channels('score += query[d] * kv[k + d];')}
        let fade = exp(max(-abs(score - top), -100.0));
        let earlier = select(1.0, fade, score > top);
        let weight = select(fade, 1.0, score > top);
        top = max(top, score);
        sum = sum * earlier + weight;
        ${channels('mixed[d] = mixed[d] * earlier + weight * kv[k + toValue + d];')}
      }
      // The sum is at least 1, unless there were no keys.
      sum = select(sum, 1.0, sum == 0.0);
      ${channels('y[at + d] = mixed[d] / sum;')}
      normalizers[i] = top + log(sum);`,
  }),
);

const queryGradient = byCapacity((helpers) =>
  perThread({
    name: 'attendQueryGradient',
    reads: { q: 'f32', kv: 'f32', spans: 'i32', y: 'f32', dy: 'f32', normalizers: 'f32' },
    writes: { dq: 'f32', means: 'f32' },
    params,
    helpers,
    body: `${QUERY}
      var upstream: Head;
      var gradient: Head;
      var mean = 0.0;
      ${channels('upstream[d] = dy[at + d]; mean += dy[at + d] * y[at + d];')}
      for (var key = spans[2 * row]; key < spans[2 * row + 1]; key++) {
        let k = keyStart(key, kvHead);
        var score = 0.0;
        var dWeight = 0.0;
        ${channels('score += query[d] * kv[k + d]; dWeight += upstream[d] * kv[k + toValue + d];')}
        let dScore = exp(score - normalizers[i]) * (dWeight - mean);
        ${channels('gradient[d] += dScore * kv[k + d];')}
      }
      ${channels('dq[at + d] = gradient[d] * p.scale;')}
      means[i] = mean;`,
  }),
);

const keyGradient = byCapacity((helpers) =>
  perThread({
    name: 'attendKeyGradient',
    reads: { q: 'f32', kv: 'f32', readers: 'i32', dy: 'f32', normalizers: 'f32', means: 'f32' },
    writes: { dkv: 'f32' },
    params,
    helpers,
    body: `
      let keys = p.count / p.kvHeads;
      let key = i % keys;
      let kvHead = i / keys;
      let k = keyStart(key, kvHead);
      let v = k + p.kvHeads * p.size;
      let sharing = p.heads / p.kvHeads;
      var dKey: Head;
      var dValue: Head;
      for (var head = kvHead * sharing; head < (kvHead + 1) * sharing; head++) {
        for (var row = readers[2 * key]; row < readers[2 * key + 1]; row++) {
          let at = (row * p.heads + head) * p.size;
          var score = 0.0;
          var dWeight = 0.0;
          ${channels('score += q[at + d] * p.scale * kv[k + d]; dWeight += dy[at + d] * kv[v + d];')}
          let weight = exp(score - normalizers[head * p.rows + row]);
          let dScore = weight * (dWeight - means[head * p.rows + row]);
          ${channels('dKey[d] += dScore * q[at + d]; dValue[d] += weight * dy[at + d];')}
        }
      }
      ${channels('dkv[k + d] = dKey[d] * p.scale; dkv[v + d] = dValue[d];')}`,
  }),
);

function sizesOf(q: Tensor, kv: Tensor, heads: number): Record<keyof typeof params, number> {
  const size = widthOf(q) / heads;
  return { rows: q.shape[0], heads, kvHeads: widthOf(kv) / size / 2, size, scale: size ** -0.5 };
}

/** q [N, heads·size], kv [L, 2·kvHeads·size] → [N, heads·size]. */
export function attend(q: Tensor, kv: Tensor, spans: Spans, heads: number, save?: Save): Tensor {
  const sizes = sizesOf(q, kv, heads);
  const [y, normalizers] = [empty(q.shape), empty([heads, sizes.rows])];
  forward(sizes.size)(normalizers.size, { q, kv, spans, y, normalizers, ...sizes });
  save?.(q, kv, y, normalizers);
  return y;
}

/** The gradients of q and kv, from what `attend` saved. */
export function attendBack(dy: Tensor, [q, kv, y, normalizers]: Tensor[], spans: Spans, heads: number): Tensor[] {
  const sizes = sizesOf(q, kv, heads);
  const [dq, dkv, means] = [empty(q.shape), empty(kv.shape), empty(normalizers.shape)];
  const shared = { q, kv, dy, normalizers, means, ...sizes };
  queryGradient(sizes.size)(means.size, { ...shared, spans, y, dq });
  keyGradient(sizes.size)(kv.shape[0] * sizes.kvHeads, { ...shared, readers: readersOf(spans, kv.shape[0]), dkv });
  return [dq, dkv];
}
