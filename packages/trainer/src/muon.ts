// Muon: Nesterov momentum, made orthogonal by a Newton-Schulz iteration (Jordan et al., 2024).
import { type AdamWSlot, type Tensor, tf } from '@entropy-moe/tensor';

const ITERATIONS = 5;
const [A, B, C] = [3.4445, -4.775, 2.0315];

/** [N, R, C] → the same shape: each matrix with its singular values moved close to 1. */
export function orthogonalize(matrices: Tensor): Tensor {
  return tf.tidy(() => {
    const [count, rows, columns] = matrices.shape;
    const tall = rows > columns;
    const norms = tf.sqrt(tf.sum(tf.square(tf.reshape(matrices, [count, -1])), 1));
    const identity = tf.mul(tf.eye(Math.min(rows, columns), undefined, [count]), A);
    let x = tf.div(matrices, tf.reshape(tf.add(norms, 1e-7), [count, 1, 1]));
    for (let i = 0; i < ITERATIONS; i++) {
      const previous = x;
      x = tf.tidy(() => {
        // The Gram matrix is taken along the shorter side.
        const gram = tf.matMul(previous, previous, tall, !tall);
        const polynomial = tf.addN([identity, tf.mul(gram, B), tf.mul(tf.matMul(gram, gram), C)]);
        return tall ? tf.matMul(previous, polynomial) : tf.matMul(polynomial, previous);
      });
      previous.dispose();
    }
    return x;
  });
}

/**
 * Updates a matrix, or each matrix of a stack of experts. `slot.mean` must already include this step's gradient,
 * which counts times `clipScale`. An expert without a gradient stays as it is.
 */
export function muonUpdate(slot: AdamWSlot, momentum: number, clipScale: number): void {
  const { value, gradient, mean, learningRate, weightDecay, sparse } = slot;
  const [rows, columns] = value.shape.slice(-2);
  tf.tidy(() => {
    const ahead = tf.add(tf.mul(mean, momentum), tf.mul(gradient, (1 - momentum) * clipScale));
    const direction = tf.reshape(orthogonalize(tf.reshape(ahead, [-1, rows, columns])), value.shape);
    const size = learningRate * Math.sqrt(Math.max(1, rows / columns));
    const change = tf.add(tf.mul(direction, size), tf.mul(value, learningRate * weightDecay));
    const used = (): Tensor => tf.cast(tf.greater(tf.max(tf.abs(gradient), [1, 2], true), 0), 'float32');
    value.assign(tf.sub(value, sparse ? tf.mul(change, used()) : change));
  });
}
