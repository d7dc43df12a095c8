import { balancePenalty, type Tensor, tf } from '@entropy-moe/tensor/lean';

/** What counts as load: the bytes that a patch stands for, as in the paper, or the patch itself. */
export type BalanceWeighting = 'bytes' | 'patches';

/**
 * M·Σ(ρ - 1/M)², averaged over layers, where ρ is each expert's share of the soft routing mass.
 * `logits` holds one [P, M] tensor per layer. Patches of length 0 are padding and count for nothing.
 * Returns a scalar that the caller disposes.
 */
export function balanceLoss(
  logits: Tensor[],
  lengths: ArrayLike<number>,
  weighting: BalanceWeighting = 'bytes',
): Tensor {
  const loads = Float32Array.from(lengths).map((length) => (weighting === 'bytes' ? length : Math.sign(length)));
  const total = loads.reduce((sum, load) => sum + load, 0);
  if (logits.length === 0 || total === 0) return tf.scalar(0);
  const shares = loads.map((load) => load / total);
  return tf.tidy(() => tf.mul(tf.addN(logits.map((layer) => balancePenalty(layer, shares))), 1 / logits.length));
}

/**
 * ST-MoE's z-loss, which keeps a router's logits small: the square of their log-sum-exp, averaged over patches and layers.
 * The arguments are those of `balanceLoss`, and the caller disposes the scalar.
 */
export function routerZLoss(logits: Tensor[], lengths: ArrayLike<number>): Tensor {
  const isPatch = Float32Array.from(lengths).map(Math.sign);
  const count = logits.length * isPatch.reduce((sum, one) => sum + one, 0);
  if (count === 0) return tf.scalar(0);
  return tf.tidy(() => {
    const squares = tf.addN(logits.map((layer) => tf.square(tf.logSumExp(layer, 1))));
    return tf.div(tf.sum(tf.mul(squares, tf.tensor(isPatch))), count);
  });
}
