// Attention for generation. Each head of each query gets a workgroup, which takes 64 keys at a time. Eight neighbouring
// lanes read 32 neighbouring channels of one key or value.
import type { Tensor } from '@entropy-moe/tensor';
import { empty, perGroup, REDUCTIONS, variants } from '../device/shader.js';
import {
  chunksOf,
  HEAD_ARRAYS,
  HEAD_PARAMS,
  type Heads,
  headReaders,
  OUTPUT_START,
  valuesOf,
  writing,
} from './heads.js';
import type { Spans } from './spans.js';

/** Up to this many, a tile of queries would be mostly padding. */
export const FEW_QUERIES = 4;

const shader = variants((chunks: number) =>
  perGroup({
    name: 'attendFew',
    reads: HEAD_ARRAYS,
    writes: { y: 'f32' },
    params: HEAD_PARAMS,
    helpers: `${headReaders(chunks)} ${REDUCTIONS}
      var<workgroup> partial: array<f32, LANES * 9>;
      var<workgroup> weights: array<f32, LANES>;
      var<workgroup> mixes: array<vec4f, LANES>;`,
    body: `
      let row = i / p.heads;
      head = i % p.heads;
      let eighth = lane % 8 * 4;
      let end = runs[2 * row + 1];
      var asking: array<vec4f, CHUNKS>;
      for (var chunk = 0; chunk < CHUNKS; chunk++) { asking[chunk] = query(row, chunk * CHUNK + eighth) * p.scale; }
      var mixed: array<vec4f, CHUNKS>;
      var top = LOWEST;
      var sum = 0.0;
      for (var first = runs[2 * row]; first < end; first += LANES) {
        let count = min(LANES, end - first);
        for (var n = lane / 8; n < count; n += 8) {
          var part = 0.0;
          for (var chunk = 0; chunk < CHUNKS; chunk++) {
            part += dot(asking[chunk], key(first + n, chunk * CHUNK + eighth));
          }
          partial[n * 9 + lane % 8] = part;
        }
        workgroupBarrier();
        var score = 0.0;
        for (var j = 0; j < 8; j++) { score += partial[lane * 9 + j]; }
        let higher = max(top, groupMax(lane, select(LOWEST, score, lane < count)));
        let fade = decayed(top - higher);
        top = higher;
        weights[lane] = select(0.0, decayed(min(0.0, score - top)), lane < count);
        sum = sum * fade + groupSum(lane, weights[lane]);
        for (var chunk = 0; chunk < CHUNKS; chunk++) {
          let channel = chunk * CHUNK + eighth;
          mixed[chunk] *= fade;
          for (var n = lane / 8; n < count; n += 8) { mixed[chunk] += weights[n] * valueOf(first + n, channel); }
        }
      }
      for (var chunk = 0; chunk < CHUNKS; chunk++) {
        mixes[lane] = mixed[chunk];
        workgroupBarrier();
        if (lane < 8) {
          let channel = chunk * CHUNK + eighth;
          var value = vec4f();
          for (var n = lane; n < LANES; n += 8) { value += mixes[n]; }
          // The sum is at least 1, unless there were no keys.
          value /= select(sum, 1.0, sum == 0.0);
          ${writing('y', OUTPUT_START)}
        }
        workgroupBarrier();
      }`,
  }),
);

/** → [N, heads·size]. */
export function attendFew(operands: Heads, runs: Spans): Tensor {
  const values = valuesOf(operands);
  const { rows, heads, size } = values;
  const y = empty([rows, heads * size]);
  shader(chunksOf(operands))(rows * heads, { ...values, runs, y });
  return y;
}
