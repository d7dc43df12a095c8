// The fused ops that models are written against. Shapes and meanings are in contracts.ts.
// Each returns a new tensor that the caller disposes, and works under `valueAndGradients` and `tf.grads`.
import type { Tensor } from '@tensorflow/tfjs-core';
import type { AdamWSettings, AdamWSlot, CachesAttrs, MuonSettings, MuonSlot, OpAttrs } from './kernels/contracts.js';
import { activeKernels, runOp } from './kernels/dispatch.js';
import { adamW as portableAdamW } from './portable/adamw.js';
import * as attentions from './portable/attention.js';
import * as dense from './portable/dense.js';
import * as mixtures from './portable/experts.js';
import { muon as portableMuon } from './portable/muon.js';
import * as patches from './portable/patches.js';
import { currentPrecision, productAttrs } from './precision.js';

/** Three matrices of a SwiGLU block, or three stacks of them with the expert as first axis. */
export interface SwigluWeights {
  gate: Tensor;
  up: Tensor;
  down: Tensor;
}

const plus = (inputs: Tensor[], optional?: Tensor): Tensor[] => (optional ? [...inputs, optional] : inputs);

/** x [N, I] times each weight [O, I] transposed, side by side, plus `residualScale` times the residual. */
export function linear(x: Tensor, weights: Tensor | Tensor[], residual?: Tensor, residualScale = 1): Tensor {
  const inputs = Array.isArray(weights) ? [x, ...weights] : [x, weights];
  if (residual && residualScale !== 0) inputs.push(residual);
  return runOp('linear', dense.linear, inputs, { residualScale: residual ? residualScale : 0, ...productAttrs() });
}

/** x [N, D], weight [D] → [N, D]. */
export function rmsNorm(x: Tensor, weight: Tensor, epsilon: number): Tensor {
  return runOp('rmsNorm', dense.rmsNorm, [x, weight], { epsilon });
}

/** [N, 2F] → [N, F]: silu of the left half times the right half. */
export function swiglu(gateUp: Tensor): Tensor {
  return runOp('swiglu', dense.swiglu, [gateUp], {});
}

/** A SwiGLU block on x [N, D], plus the residual. */
export function feedForward(x: Tensor, { gate, up, down }: SwigluWeights, residual?: Tensor): Tensor {
  return runOp('feedForward', dense.feedForward, plus([x, gate, up, down], residual), productAttrs());
}

/** Causal self-attention with RoPE: queries, keys and values side by side → [N, heads·headSize]. */
export function attention(qkv: Tensor, attrs: OpAttrs['attention']): Tensor {
  return runOp('attention', attentions.attention, [qkv], { precision: currentPrecision(), ...attrs });
}

/** A key/value cache with the rows of `qkv` appended. `past` is left as it was. */
export function extendCache(qkv: Tensor, past: Tensor | undefined, attrs: OpAttrs['extendCache']): Tensor {
  return runOp('extendCache', attentions.extendCache, plus([qkv], past), attrs);
}

/** Attention of the queries in `qkv` over a cache that `extendCache` has extended by the same `qkv`. */
export function cachedAttention(qkv: Tensor, cache: Tensor, attrs: OpAttrs['cachedAttention']): Tensor {
  return runOp('cachedAttention', attentions.cachedAttention, [qkv, cache], attrs);
}

/** @internal `cachedAttention` for the newest row of each of several sequences, which sees all of its own cache. */
export function stepAttention(qkv: Tensor, caches: Tensor[], attrs: OpAttrs['stepAttention']): Tensor {
  return runOp('stepAttention', attentions.stepAttention, [qkv, ...caches], attrs);
}

/**
 * @internal Extends the caches of several sequences, and lets each one's new rows attend to its own. Returns those rows,
 * then the caches. The pasts are left as they were.
 */
export function attendCaches(qkv: Tensor, pasts: (Tensor | undefined)[], attrs: CachesAttrs): Tensor[] {
  return (activeKernels().attendCaches ?? attentions.attendCaches)(qkv, pasts, attrs);
}

/** @internal Attention for N candidates for the position after `past`, none of which sees another. */
export function branchAttention(qkv: Tensor, past: Tensor, attrs: OpAttrs['branchAttention']): Tensor {
  return runOp('branchAttention', attentions.branchAttention, [qkv, past], attrs);
}

/** logits [N, E] → int32 [N, k]; ties go to the lower index. */
export function topK(logits: Tensor, k: number): Tensor {
  return runOp('topK', mixtures.topK, [logits], { k });
}

/** logits [N, E], chosen [N, K] → [N, K]: softmax over the chosen logits. */
export function mixtureWeights(logits: Tensor, chosen: Tensor): Tensor {
  return runOp('mixtureWeights', mixtures.mixtureWeights, [logits, chosen], {});
}

/** The weighted sum of each row's chosen experts on x [N, D], plus the residual. */
export function experts(x: Tensor, weights: Tensor, chosen: Tensor, stacks: SwigluWeights, residual?: Tensor): Tensor {
  const inputs = plus([x, weights, chosen, stacks.gate, stacks.up, stacks.down], residual);
  return runOp('experts', mixtures.experts, inputs, productAttrs());
}

/** logits [N, E], shares [N] that sum to 1 → scalar distance of the soft expert load from uniform. */
export function balancePenalty(logits: Tensor, shares: Float32Array): Tensor {
  return runOp('balancePenalty', mixtures.balancePenalty, [logits], { shares });
}

/** x [T, D], offsets [P + 1] → [P, D]: the channel-wise maximum of each patch. */
export function patchMax(x: Tensor, offsets: Int32Array): Tensor {
  return runOp('patchMax', patches.patchMax, [x], { offsets });
}

/** q [P·k, D], kv [T, 2D] → [P·k, D]: patches attend to their own bytes. */
export function poolAttention(q: Tensor, kv: Tensor, attrs: OpAttrs['poolAttention']): Tensor {
  return runOp('poolAttention', patches.poolAttention, [q, kv], attrs);
}

/** q [T, D], kv [P·k, 2D] → [T, D]: each byte attends to the vectors of one patch. */
export function spreadAttention(q: Tensor, kv: Tensor, attrs: OpAttrs['spreadAttention']): Tensor {
  return runOp('spreadAttention', patches.spreadAttention, [q, kv], attrs);
}

/** table [V, D], ids [N, perRow] → [N, D]: the sum of each row's embeddings, plus the base. */
export function embeddingSum(table: Tensor, ids: Int32Array, perRow = 1, base?: Tensor): Tensor {
  return runOp('embeddingSum', dense.embeddingSum, plus([table], base), { ids, perRow });
}

/** logits [N, V] → scalar: `scale` times the summed loss in nats, leaving out rows whose target is PAD. */
export function crossEntropy(logits: Tensor, targets: Int32Array, scale = 1): Tensor {
  return runOp('crossEntropy', dense.crossEntropy, [logits], { targets, scale });
}

/** logits [N, V] → [N]: the log-probability of each target. */
export function targetLogProbs(logits: Tensor, targets: Int32Array): Tensor {
  return runOp('targetLogProbs', dense.targetLogProbs, [logits], { targets });
}

/** logits [N, V] → [N]: entropy in nats. */
export function softmaxEntropy(logits: Tensor): Tensor {
  return runOp('softmaxEntropy', dense.softmaxEntropy, [logits], {});
}

/** One clipped AdamW update of all slots. Returns the gradient norm; if it is not finite, nothing has changed. */
export function adamW(slots: AdamWSlot[], settings: AdamWSettings): Tensor {
  return (activeKernels().adamW ?? portableAdamW)(slots, settings);
}

/** One Muon update of all slots. */
export function muon(slots: MuonSlot[], settings: MuonSettings): void {
  for (const { value, join } of slots) {
    if (join && !(value.rank === 3 && value.shape[0] % join.count === 0))
      throw new Error(`muon cannot join the matrices of [${value.shape}] ${join.count} at a time`);
  }
  (activeKernels().muon ?? portableMuon)(slots, settings);
}
