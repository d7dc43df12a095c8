import { balancePenalty, type Tensor, tf } from '@entropy-moe/tensor';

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
