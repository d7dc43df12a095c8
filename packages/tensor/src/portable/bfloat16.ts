// bfloat16 products from float32 ones: each factor is rounded first.
import * as tf from '@tensorflow/tfjs-core';
import type { Kernel, Precision } from '../contracts.js';
import { runKernel } from '../dispatch.js';

/** Veltkamp's splitting: float32 arithmetic itself rounds away the last 16 bits. */
function round(x: tf.Tensor): tf.Tensor {
  return tf.tidy(() => {
    const spread = tf.mul(x, 2 ** 16 + 1);
    return tf.sub(spread, tf.sub(spread, x));
  });
}

const roundsValue: Kernel<null> = { forward: ([x]) => round(x), backward: (dy) => [tf.clone(dy)] };
const roundsGradient: Kernel<null> = { forward: ([x]) => tf.clone(x), backward: (dy) => [round(dy)] };

/** A factor of a product. Its gradient passes as it is. */
export function roundedFactor(x: tf.Tensor, precision?: Precision): tf.Tensor {
  return precision === 'bfloat16' ? runKernel('roundedFactor', roundsValue, [x], null) : x;
}

/** The result of a product, whose gradient is a factor in the backward pass. */
export function roundedGradient(y: tf.Tensor, precision?: Precision): tf.Tensor {
  return precision === 'bfloat16' ? runKernel('roundedGradient', roundsGradient, [y], null) : y;
}
