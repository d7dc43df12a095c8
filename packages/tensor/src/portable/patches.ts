import * as tf from '@tensorflow/tfjs-core';
import { type Definition, withoutGradients } from '../kernels/dispatch.js';
import { HIDDEN, restoreOrder, takeRows } from './rows.js';

/** Patches of similar length, padded to a common one. */
interface Bucket {
  patches: number[];
  length: number;
  /** [patches·length]: the byte row of each slot; padding repeats row 0. */
  rows: Int32Array;
  /** [patches, length, 1]: 1 for a byte and 0 for padding. */
  valid: tf.Tensor;
}

/** Computes one row per patch, bucket by bucket. Lengths round up to a power of two, so padding at most doubles work. */
function overPatches(offsets: Int32Array, compute: (bucket: Bucket) => tf.Tensor): tf.Tensor {
  const byLength = new Map<number, number[]>();
  for (let patch = 0; patch + 1 < offsets.length; patch++) {
    const length = 2 ** Math.ceil(Math.log2(Math.max(2, offsets[patch + 1] - offsets[patch])));
    const patches = byLength.get(length) ?? [];
    patches.push(patch);
    byLength.set(length, patches);
  }
  const results = [...byLength].map(([length, patches]) => {
    const rows = new Int32Array(patches.length * length);
    const valid = new Float32Array(rows.length);
    patches.forEach((patch, i) => {
      for (let row = offsets[patch], slot = i * length; row < offsets[patch + 1]; row++, slot++) {
        rows[slot] = row;
        valid[slot] = 1;
      }
    });
    return compute({ patches, length, rows, valid: tf.tensor(valid, [patches.length, length, 1]) });
  });
  return restoreOrder(tf.concat(results, 0), [...byLength.values()].flat());
}

const hidePadding = (valid: tf.Tensor): tf.Tensor => tf.mul(tf.sub(1, valid), HIDDEN);

/** The rows of the k vectors of each patch. */
function vectorRows(patches: ArrayLike<number>, k: number): Int32Array {
  return Int32Array.from({ length: patches.length * k }, (_, i) => patches[Math.floor(i / k)] * k + (i % k));
}

/** Attention within each of G groups: q [G·Q, D], kv [G·L, 2D], valid [G, L, 1] → [G, Q·D]. */
function attendInGroups(q: tf.Tensor, kv: tf.Tensor, groups: number, heads: number, valid?: tf.Tensor): tf.Tensor {
  const size = (q.shape[1] as number) / heads;
  const byHead = (x: tf.Tensor): tf.Tensor => tf.transpose(tf.reshape(x, [groups, -1, heads, size]), [0, 2, 1, 3]);
  const [k, v] = tf.split(kv, 2, 1).map(byHead);
  const scores = tf.mul(tf.matMul(byHead(q), k, false, true), size ** -0.5); // [G, H, Q, L]
  const mask = valid && tf.reshape(valid, [groups, 1, 1, -1]);
  const weights = mask ? tf.mul(tf.softmax(tf.add(scores, hidePadding(mask))), mask) : tf.softmax(scores);
  return tf.reshape(tf.transpose(tf.matMul(weights, v), [0, 2, 1, 3]), [groups, -1]);
}

export const patchMax: Definition<'patchMax'> = ([x], { offsets }) =>
  overPatches(offsets, ({ patches, length, rows, valid }) => {
    const bytes = tf.reshape(takeRows(x, rows), [patches.length, length, -1]);
    // `tf.max` would hand the whole gradient to every tied byte, so pick one byte per channel.
    const winners = withoutGradients(() => {
      const masked = tf.add(bytes, hidePadding(valid));
      const slots = tf.reshape(tf.range(0, length), [1, length, 1]);
      const tied = tf.cast(tf.equal(masked, tf.max(masked, 1, true)), 'float32');
      const first = tf.min(tf.add(slots, tf.mul(tf.sub(1, tied), length)), 1, true);
      return tf.mul(tf.cast(tf.equal(slots, first), 'float32'), valid);
    });
    return tf.sum(tf.mul(bytes, winners), 1);
  });

export const poolAttention: Definition<'poolAttention'> = ([q, kv], { offsets, heads, k }) => {
  const pooled = overPatches(offsets, ({ patches, rows, valid }) =>
    attendInGroups(takeRows(q, vectorRows(patches, k)), takeRows(kv, rows), patches.length, heads, valid),
  );
  return tf.reshape(pooled, q.shape);
};

export const spreadAttention: Definition<'spreadAttention'> = ([q, kv], { reads, heads, k }) =>
  attendInGroups(q, takeRows(kv, vectorRows(reads, k)), reads.length, heads);
