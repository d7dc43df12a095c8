import * as tf from '@tensorflow/tfjs-core';
import type { AdamWKernel } from '../kernels/contracts.js';

/** True where the slice along the first axis holds a gradient, in the gradient's shape. */
export function usedRows(gradient: tf.Tensor): tf.Tensor {
  const rows = tf.reshape(gradient, [gradient.shape[0], -1]);
  return tf.reshape(tf.greater(tf.add(tf.zerosLike(rows), tf.max(tf.abs(rows), 1, true)), 0), gradient.shape);
}

export const adamW: AdamWKernel = (slots, { step, beta1, beta2, epsilon, clipNorm, others = [] }) =>
  tf.tidy(() => {
    const squares = [...others, ...slots].map(({ gradient }) => tf.tidy(() => tf.sum(tf.square(gradient))));
    const norm = tf.sqrt(tf.sum(tf.stack(squares)));
    const finite = tf.less(norm, Number.POSITIVE_INFINITY);
    const scale = clipNorm > 0 ? tf.minimum(tf.div(clipNorm, tf.add(norm, 1e-6)), 1) : tf.scalar(1);
    for (const { value, gradient, mean, variance, learningRate, weightDecay, sparse } of slots) {
      tf.tidy(() => {
        const clipped = tf.mul(gradient, scale);
        const m = tf.add(tf.mul(mean, beta1), tf.mul(clipped, 1 - beta1));
        const v = tf.add(tf.mul(variance, beta2), tf.mul(tf.square(clipped), 1 - beta2));
        const spread = tf.add(tf.sqrt(tf.div(v, 1 - beta2 ** step)), epsilon);
        const change = tf.div(tf.mul(m, learningRate / (1 - beta1 ** step)), spread);
        const applies = sparse ? tf.logicalAnd(usedRows(gradient), finite) : finite;
        value.assign(tf.where(applies, tf.sub(tf.mul(value, 1 - learningRate * weightDecay), change), value));
        mean.assign(tf.where(applies, m, mean));
        variance.assign(tf.where(applies, v, variance));
      });
    }
    return norm;
  });
