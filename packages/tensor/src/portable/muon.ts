import * as tf from '@tensorflow/tfjs-core';
import type { MuonKernel, MuonSlot, Precision } from '../contracts.js';
import { runOp } from '../dispatch.js';
import { usedRows } from './adamw.js';
import { product } from './bfloat16.js';
import { rmsNorm } from './dense.js';

/** Each step turns X into A·X + (B·G + C·G²)·X, where G = X·Xᵀ. */
export const NEWTON_SCHULZ = { steps: 5, coefficients: [3.4445, -4.775, 2.0315] } as const;
const [A, B, C] = NEWTON_SCHULZ.coefficients;

/** [N, R, C] → the same shape: each matrix with its singular values moved close to 1. */
function orthogonalize(matrices: tf.Tensor, precision?: Precision): tf.Tensor {
  const [count, rows, columns] = matrices.shape;
  const tall = rows > columns;
  const size = rows * columns;
  const flat = [tf.reshape(matrices, [count, size]), tf.fill([size], size ** -0.5)];
  let x = tf.reshape(runOp('rmsNorm', rmsNorm, flat, { epsilon: 1e-30 }), matrices.shape);
  for (let i = 0; i < NEWTON_SCHULZ.steps; i++) {
    const previous = x;
    x = tf.tidy(() => {
      // The Gram matrix is taken along the shorter side.
      const gram = product(previous, previous, precision, tall, !tall);
      const polynomial = tf.add(tf.mul(gram, B), tf.mul(product(gram, gram, precision), C));
      return tf.add(
        tf.mul(previous, A),
        tall ? product(previous, polynomial, precision) : product(polynomial, previous, precision),
      );
    });
    previous.dispose();
  }
  return x;
}

/** Matrices of one shape go through the iteration together. */
export const muon: MuonKernel = (slots, { momentum, gradientScale, precision }) => {
  const shapeOf = ({ value }: MuonSlot): string => value.shape.slice(-2).join();
  for (const shape of new Set(slots.map(shapeOf))) {
    const group = slots.filter((slot) => shapeOf(slot) === shape);
    const [rows, columns] = group[0].value.shape.slice(-2);
    tf.tidy(() => {
      const stack = (key: 'mean' | 'gradient'): tf.Tensor =>
        tf.concat(group.map((slot) => tf.reshape(slot[key], [-1, rows, columns])));
      const fresh = tf.mul(stack('gradient'), (1 - momentum) * gradientScale);
      const means = tf.add(tf.mul(stack('mean'), momentum), fresh);
      const directions = orthogonalize(tf.add(tf.mul(means, momentum), fresh), precision);
      let first = 0;
      for (const { value, gradient, mean, learningRate, weightDecay, sparse } of group) {
        const count = value.size / (rows * columns);
        const own = (all: tf.Tensor): tf.Tensor => tf.reshape(tf.slice(all, first, count), value.shape);
        const used = sparse && tf.reshape(usedRows(tf.reshape(gradient, [count, -1])), value.shape);
        const change = tf.mul(own(directions), learningRate * Math.sqrt(Math.max(1, rows / columns)));
        const updated = tf.sub(tf.mul(value, 1 - learningRate * weightDecay), change);
        value.assign(used ? tf.where(used, updated, value) : updated);
        mean.assign(used ? tf.where(used, own(means), mean) : own(means));
        first += count;
      }
    });
  }
};
