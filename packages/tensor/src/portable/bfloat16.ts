// bfloat16 products from float32 ones: each factor is rounded first.
import * as tf from '@tensorflow/tfjs-core';
import type { Kernel, Precision } from '../kernels/contracts.js';
import { runKernel } from '../kernels/dispatch.js';

/** Veltkamp's splitting: float32 arithmetic itself rounds away the last 16 bits. */
function round(x: tf.Tensor): tf.Tensor {
  return tf.tidy(() => {
    const spread = tf.mul(x, 2 ** 16 + 1);
    return tf.sub(spread, tf.sub(spread, x));
  });
}

const roundsValue: Kernel<null> = { forward: ([x]) => round(x), backward: (dy) => [tf.clone(dy)] };
const roundsGradient: Kernel<null> = { forward: ([x]) => tf.clone(x), backward: (dy) => [round(dy)] };

/** `tf.matMul`. In bfloat16 both factors are rounded, and so is the gradient, which is a factor in the backward pass. */
export function product(
  a: tf.Tensor,
  b: tf.Tensor,
  precision?: Precision,
  transposeA = false,
  transposeB = false,
): tf.Tensor {
  if (precision !== 'bfloat16') return tf.matMul(a, b, transposeA, transposeB);
  const [first, second] = [a, b].map((factor) => runKernel('roundsValue', roundsValue, [factor], null));
  return runKernel('roundsGradient', roundsGradient, [tf.matMul(first, second, transposeA, transposeB)], null);
}
