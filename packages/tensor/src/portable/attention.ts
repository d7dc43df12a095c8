import * as tf from '@tensorflow/tfjs-core';
import type { CachesKernel, HeadAttrs, OpAttrs } from '../kernels/contracts.js';
import { type Definition, runOp, withoutGradients } from '../kernels/dispatch.js';
import { product } from './bfloat16.js';
import { HIDDEN, joinRows, rowsOf, sliceRows } from './rows.js';

/** Queries handled at once. Scores exist only for a block and the keys it can see. */
const BLOCK = 256;

/** RoPE on x [N, heads·headSize]: turns each adjacent pair of channels by its row's angle. */
function rotate(x: tf.Tensor, heads: number, rotation: Float32Array): tf.Tensor {
  const rows = x.shape[0];
  const pairs = rotation.length / rows / 2;
  const [cos, sin] = tf.split(tf.tensor(rotation, [rows, 1, pairs, 2]), 2, 3);
  const [a, b] = tf.split(tf.reshape(x, [rows, heads, pairs, 2]), 2, 3);
  const turned = [tf.sub(tf.mul(a, cos), tf.mul(b, sin)), tf.add(tf.mul(a, sin), tf.mul(b, cos))];
  return tf.reshape(tf.concat(turned, 3), x.shape);
}

/** Rotated queries [N, heads·headSize], and rotated keys beside values [N, 2·kvHeads·headSize]. */
function splitQkv(qkv: tf.Tensor, { heads, kvHeads, rotation }: HeadAttrs): { q: tf.Tensor; kv: tf.Tensor } {
  const size = rotation.length / qkv.shape[0];
  const [q, k, v] = tf.split(qkv, [heads * size, kvHeads * size, kvHeads * size], 1);
  return { q: rotate(q, heads, rotation), kv: tf.concat([rotate(k, kvHeads, rotation), v], 1) };
}

/** Attention of q [N, …] over kv [L, …], whose last N rows are the queries' own. */
function attend(q: tf.Tensor, kv: tf.Tensor, attrs: OpAttrs['attention']): tf.Tensor {
  const { heads, kvHeads, firstKey, precision } = attrs;
  const rows = q.shape[0];
  const past = kv.shape[0] - rows;
  const size = (q.shape[1] as number) / heads;
  const byHead = (x: tf.Tensor, count: number): tf.Tensor => tf.transpose(tf.reshape(x, [-1, count, size]), [1, 0, 2]);
  const blocks: tf.Tensor[] = [];
  for (let start = 0; start < rows; start += BLOCK) {
    const end = Math.min(start + BLOCK, rows);
    const first = firstKey[start];
    const keys = past + end - first;
    const mask = new Float32Array((end - start) * keys).fill(HIDDEN);
    for (let row = start; row < end; row++) {
      const base = (row - start) * keys - first;
      mask.fill(0, base + firstKey[row], base + past + row + 1);
    }
    const [k, v] = tf.split(sliceRows(kv, first, past + end), 2, 1).map((x) => byHead(x, kvHeads));
    // Query heads that share a key/value head are stacked as rows: [kvHeads, group·block, size].
    const queries = tf.reshape(byHead(sliceRows(q, start, end), heads), [kvHeads, -1, size]);
    const scores = tf.reshape(tf.mul(product(queries, k, precision, false, true), size ** -0.5), [
      heads,
      end - start,
      keys,
    ]);
    const weights = tf.softmax(tf.add(scores, tf.tensor(mask, [end - start, keys])));
    const mixed = tf.reshape(product(tf.reshape(weights, [kvHeads, -1, keys]), v, precision), [
      heads,
      end - start,
      size,
    ]);
    blocks.push(tf.reshape(tf.transpose(mixed, [1, 0, 2]), [end - start, heads * size]));
  }
  return tf.concat(blocks, 0);
}

export const attention: Definition<'attention'> = ([qkv], attrs) => {
  const { q, kv } = splitQkv(qkv, attrs);
  return attend(q, kv, attrs);
};

export const extendCache: Definition<'extendCache'> = ([qkv, past], attrs) =>
  withoutGradients(() => {
    const { kv } = splitQkv(qkv, attrs);
    return past && attrs.drop < past.shape[0] ? tf.concat([sliceRows(past, attrs.drop, past.shape[0]), kv], 0) : kv;
  });

export const cachedAttention: Definition<'cachedAttention'> = ([qkv, cache], attrs) =>
  withoutGradients(() => attend(splitQkv(qkv, attrs).q, cache, attrs));

const FROM_THE_START = Int32Array.of(0);

export const stepAttention: Definition<'stepAttention'> = ([qkv, ...caches], attrs) => {
  const size = attrs.rotation.length / caches.length;
  const attended = caches.map((cache, row) => {
    const own = { ...attrs, rotation: attrs.rotation.subarray(row * size, (row + 1) * size), firstKey: FROM_THE_START };
    return runOp('cachedAttention', cachedAttention, [rowsOf(qkv, row, row + 1), cache], own);
  });
  return joinRows(attended);
};

export const attendCaches: CachesKernel = (qkv, pasts, { heads, kvHeads, rotation, counts, keeps, firstKey }) =>
  tf.tidy(() => {
    const size = rotation.length / firstKey.length;
    const caches: tf.Tensor[] = [];
    let end = 0;
    const attended = pasts.map((past, i) => {
      const start = end;
      end += counts[i];
      const [rows, own] = [
        rowsOf(qkv, start, end),
        { heads, kvHeads, rotation: rotation.subarray(start * size, end * size) },
      ];
      const drop = (past?.shape[0] ?? 0) - keeps[i];
      caches.push(runOp('extendCache', extendCache, past ? [rows, past] : [rows], { ...own, drop }));
      return runOp('cachedAttention', cachedAttention, [rows, caches[i]], {
        ...own,
        firstKey: firstKey.subarray(start, end),
      });
    });
    return [joinRows(attended), ...caches];
  });

export const branchAttention: Definition<'branchAttention'> = ([qkv, past], attrs) =>
  withoutGradients(() => {
    const { q, kv } = splitQkv(qkv, attrs);
    const seen = attrs.drop < past.shape[0] ? [sliceRows(past, attrs.drop, past.shape[0])] : [];
    const branches = Array.from({ length: qkv.shape[0] }, (_, row) => {
      const cache = joinRows([...seen, rowsOf(kv, row, row + 1)]);
      return attend(rowsOf(q, row, row + 1), cache, { ...attrs, firstKey: FROM_THE_START });
    });
    return joinRows(branches);
  });
