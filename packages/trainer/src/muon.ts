// Muon: Nesterov momentum, made orthogonal by a Newton-Schulz iteration (Jordan et al., 2024).
import type { Parameter } from '@entropy-moe/nn';
import { type AdamWSlot, rmsNorm, type Tensor, tf } from '@entropy-moe/tensor';

const ITERATIONS = 5;
const [A, B, C] = [3.4445, -4.775, 2.0315];

/**
 * Hidden matrices, but not the experts: orthogonalising them would cost as much as the rest of the step. The dense
 * blocks that experts replace are left out too, so that dense and sparse models are optimised alike.
 */
export const suitsMuon = ({ role, name }: Parameter): boolean =>
  (role === 'matrix' || role === 'output') && !/global_transformer\.layers\.\d+\.mlp\./.test(name);

/** [N, R, C] → the same shape: each matrix with its singular values moved close to 1. */
export function orthogonalize(matrices: Tensor): Tensor {
  return tf.tidy(() => {
    const [count, rows, columns] = matrices.shape;
    const tall = rows > columns;
    const size = rows * columns;
    const unitNorm = rmsNorm(tf.reshape(matrices, [count, size]), tf.fill([size], size ** -0.5), 1e-30);
    let x = tf.reshape(unitNorm, matrices.shape);
    for (let i = 0; i < ITERATIONS; i++) {
      const previous = x;
      x = tf.tidy(() => {
        // The Gram matrix is taken along the shorter side.
        const gram = tf.matMul(previous, previous, tall, !tall);
        const polynomial = tf.add(tf.mul(gram, B), tf.mul(tf.matMul(gram, gram), C));
        return tf.add(tf.mul(previous, A), tall ? tf.matMul(previous, polynomial) : tf.matMul(polynomial, previous));
      });
      previous.dispose();
    }
    return x;
  });
}

/**
 * Updates matrices, those of one shape together. Each slot's `mean` must already include this step's gradient, which
 * counts times `clipScale`.
 */
export function muonUpdate(slots: AdamWSlot[], momentum: number, clipScale: number): void {
  const shapeOf = ({ value }: AdamWSlot): string => value.shape.join();
  for (const shape of new Set(slots.map(shapeOf))) {
    const group = slots.filter((slot) => shapeOf(slot) === shape);
    const [rows, columns] = group[0].value.shape;
    tf.tidy(() => {
      const stack = (key: 'mean' | 'gradient'): Tensor => tf.concat(group.map((slot) => slot[key]));
      const ahead = tf.add(tf.mul(stack('mean'), momentum), tf.mul(stack('gradient'), (1 - momentum) * clipScale));
      const directions = tf.reshape(orthogonalize(tf.reshape(ahead, [-1, rows, columns])), ahead.shape);
      group.forEach(({ value, learningRate, weightDecay }, i) => {
        const change = tf.mul(
          tf.slice(directions, i * rows, rows),
          learningRate * Math.sqrt(Math.max(1, rows / columns)),
        );
        value.assign(tf.sub(tf.mul(value, 1 - learningRate * weightDecay), change));
      });
    });
  }
}
