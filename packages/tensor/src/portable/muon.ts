import * as tf from '@tensorflow/tfjs-core';
import type { MuonKernel, MuonSlot, Precision } from '../kernels/contracts.js';
import { runOp } from '../kernels/dispatch.js';
import { usedRows } from './adamw.js';
import { product } from './bfloat16.js';
import { rmsNorm } from './dense.js';

/** @internal Each step turns X into A·X + (B·G + C·G²)·X, where G = X·Xᵀ. */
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

/** @internal How many of a slot's matrices make one block, down and across. */
export function muonBlock({ join }: Pick<MuonSlot, 'join'>): [number, number] {
  return join?.along === 'columns' ? [1, join.count] : [join?.count ?? 1, 1];
}

/** `orthogonalize` on blocks of `down` x `across` neighbouring matrices. */
function inBlocks(matrices: tf.Tensor, [down, across]: number[], precision?: Precision): tf.Tensor {
  const [, rows, columns] = matrices.shape;
  const swap = (x: tf.Tensor, first: number, second: number): tf.Tensor =>
    across === 1 ? x : tf.transpose(tf.reshape(x, [-1, first, second, columns]), [0, 2, 1, 3]);
  const blocks = tf.reshape(swap(matrices, across, rows), [-1, down * rows, across * columns]);
  return tf.reshape(swap(orthogonalize(blocks, precision), rows, across), matrices.shape);
}

/** Matrices of one shape go through the iteration together. */
export const muon: MuonKernel = (slots, { momentum, gradientScale, precision }) => {
  const shapeOf = (slot: MuonSlot): string => [...slot.value.shape.slice(-2), ...muonBlock(slot)].join();
  for (const shape of new Set(slots.map(shapeOf))) {
    const group = slots.filter((slot) => shapeOf(slot) === shape);
    const [rows, columns] = group[0].value.shape.slice(-2);
    const [down, across] = muonBlock(group[0]);
    const tallness = Math.max(1, (down * rows) / (across * columns));
    tf.tidy(() => {
      const stack = (key: 'mean' | 'gradient'): tf.Tensor =>
        tf.concat(group.map((slot) => tf.reshape(slot[key], [-1, rows, columns])));
      const fresh = tf.mul(stack('gradient'), (1 - momentum) * gradientScale);
      const means = tf.add(tf.mul(stack('mean'), momentum), fresh);
      const directions = inBlocks(tf.add(tf.mul(means, momentum), fresh), [down, across], precision);
      let first = 0;
      for (const { value, gradient, mean, learningRate, weightDecay, sparse, turn } of group) {
        const count = value.size / (rows * columns);
        const own = (all: tf.Tensor): tf.Tensor => tf.reshape(tf.slice(all, first, count), value.shape);
        const used = sparse && tf.reshape(usedRows(tf.reshape(gradient, [count, -1])), value.shape);
        const change = tf.mul(own(directions), learningRate * Math.sqrt(tallness));
        let updated = tf.sub(tf.mul(value, 1 - learningRate * weightDecay), change);
        if (turn) {
          const moves = Array.from(
            { length: count },
            (_, i) => Math.floor(i / (down * across)) % turn.of === turn.number,
          );
          updated = tf.where(tf.tensor(moves, value.rank === 3 ? [count, 1, 1] : [1, 1], 'bool'), updated, value);
        }
        value.assign(used ? tf.where(used, updated, value) : updated);
        mean.assign(used ? tf.where(used, own(means), mean) : own(means));
        first += count;
      }
    });
  }
};
