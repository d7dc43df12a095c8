// What a backend must compute for each fused op. Tensors are row-major float32 unless marked otherwise.
// Axes: N rows, T bytes, P patches, D width, F feed-forward width, E experts, K experts chosen, V vocabulary.
// Rows of a batch are packed end to end without padding; index arrays on the host say where they part.
// Index arrays never change once made, so a backend may cache their device copies by identity.
import type { Tensor, Variable } from '@tensorflow/tfjs-core';

/** `bfloat16`: both factors of a matrix product are rounded to that, forward and backward. Sums stay float32. */
export type Precision = 'float32' | 'bfloat16';

/** How a matrix product is to be computed. */
export interface ProductAttrs {
  /** `float32` unless given. */
  precision?: Precision;
  /** Asks that each row of a float32 product be rounded as it would be alone. `native` and `wasm` heed it. */
  rowwise?: boolean;
}

/** The heads of an attention, and its rotary positions. */
export interface HeadAttrs {
  heads: number;
  /** Divides `heads`. Query head n reads key/value head floor(n / (heads / kvHeads)). */
  kvHeads: number;
  /** [N, headSize]: cos and sin of the RoPE angle for each adjacent pair of channels, interleaved. */
  rotation: Float32Array;
}

/** The heads of a causal attention, and which keys each query sees. */
export interface AttentionAttrs extends HeadAttrs {
  /** [N], never decreasing: each query sees the keys from this row to its own. Encodes rows, documents and windows. */
  firstKey: Int32Array;
}

/** For S sequences, whose new rows are packed end to end. */
export interface CachesAttrs extends HeadAttrs {
  /** [S]: the new rows of each. */
  counts: Int32Array;
  /** [S]: how many of its past's last rows stay. */
  keeps: Int32Array;
  /** [N]: as for `cachedAttention`, in the row's own extended cache. */
  firstKey: Int32Array;
}

/** `extendCache` and then `cachedAttention` for each sequence. Returns the attended rows, then the S extended caches. */
export type CachesKernel = (qkv: Tensor, pasts: (Tensor | undefined)[], attrs: CachesAttrs) => Tensor[];

/** Where the patches of a packed row begin and end. */
export interface PatchAttrs {
  /** [P + 1], from 0 to T: patch j holds rows `offsets[j]` to `offsets[j + 1] - 1`, and may be empty. */
  offsets: Int32Array;
}

/** The shape of a cross-attention between bytes and patches. */
export interface CrossAttrs {
  heads: number;
  /** Vectors per patch. */
  k: number;
}

/** For each op: its tensor inputs in order and its output (in the comment), and its host-side attributes. */
export interface OpAttrs {
  /**
   * x [N, I], one or more weights [O_i, I], then a residual [N, ΣO] unless `residualScale` is 0
   * → [N, ΣO]: the products x·Wᵀ side by side, plus `residualScale` times the residual.
   */
  linear: ProductAttrs & { residualScale: number };
  /** x [N, D], weight [D] → [N, D]. */
  rmsNorm: { epsilon: number };
  /** [N, 2F], gate beside up → [N, F]: silu(gate) ⊙ up. */
  swiglu: Record<string, never>;
  /** x [N, D], gate [F, D], up [F, D], down [D, F], optional residual [N, D] → [N, D]. */
  feedForward: ProductAttrs;
  /** qkv [N, (heads + 2·kvHeads)·headSize], not yet rotated → [N, heads·headSize]. */
  attention: AttentionAttrs & ProductAttrs;
  /**
   * qkv as for `attention`, optional past [L, 2·kvHeads·headSize] → [L - drop + N, the same]: the past without its
   * first `drop` rows, then the new rotated keys beside their values. The past must stay valid. No gradient.
   * `keep`, if given, says the same as `drop` in a way that holds for any L: at most so many past rows stay.
   */
  extendCache: HeadAttrs & { drop: number; keep?: number };
  /** qkv [N, …], cache [L, …] whose last N rows belong to qkv; `firstKey` indexes the cache. No gradient. */
  cachedAttention: AttentionAttrs;
  /** qkv [N, …], then N caches: row i attends to all of cache i, whose last row is its own. No gradient. */
  stepAttention: HeadAttrs;
  /**
   * qkv [N, …], past [L, …] as a cache holds it. The rows are N candidates for the next position: each attends to the
   * past without its first `drop` rows, and to itself. No gradient.
   */
  branchAttention: HeadAttrs & { drop: number };
  /** logits [N, E] → int32 [N, k]: the largest first, ties to the lower index; in range even for NaN. No gradient. */
  topK: { k: number };
  /** logits [N, E], int32 chosen [N, K] → [N, K]: softmax over the chosen logits. */
  mixtureWeights: Record<string, never>;
  /**
   * x [N, D], weights [N, K], int32 chosen [N, K], gate [E, F, D], up [E, F, D], down [E, D, F], optional residual
   * → [N, D]: the weighted sum of each row's chosen experts, which are distinct. Other experts do not run.
   */
  experts: ProductAttrs;
  /** logits [N, E] → scalar E·Σ(ρ - 1/E)², where ρ = Σ shares[i]·softmax(logits[i]). */
  balancePenalty: { shares: Float32Array };
  /** x [T, D] → [P, D]: the maximum of each channel; zeros for an empty patch. The first maximum gets the gradient. */
  patchMax: PatchAttrs;
  /** q [P·k, D], kv [T, 2D] → [P·k, D]: each query attends to the bytes of its patch; zeros for an empty patch. */
  poolAttention: PatchAttrs & CrossAttrs;
  /** q [T, D], kv [P·k, 2D] → [T, D]: row t attends to the k vectors of patch `reads[t]`, which never decreases. */
  spreadAttention: CrossAttrs & { reads: Int32Array };
  /** table [V, D], optional base [N, D] → [N, D]: the base plus `perRow` table rows each; `ids` is [N, perRow]. */
  embeddingSum: { ids: Int32Array; perRow: number };
  /** logits [N, V] → scalar: `scale` times the summed loss in nats. Rows whose target is 0 (PAD) are left out. */
  crossEntropy: { targets: Int32Array; scale: number };
  /** logits [N, V] → [N]: the log-probability of each target. No gradient. */
  targetLogProbs: { targets: Int32Array };
  /** logits [N, V] → [N]: the entropy of each softmax in nats. No gradient. */
  softmaxEntropy: Record<string, never>;
}

/** The name of a fused op. */
export type OpName = keyof OpAttrs;

/** Holds tensors for the backward pass. It takes its own references, so the caller may dispose theirs. */
export type Save = (...tensors: Tensor[]) => void;

/**
 * A backend's own implementation of an op. Neither half runs inside a `tidy`: each disposes its temporaries,
 * leaves its arguments untouched and returns new tensors.
 */
export interface Kernel<Attrs> {
  /** `save` is absent when no gradient is being recorded. */
  forward(inputs: Tensor[], attrs: Attrs, save?: Save): Tensor;
  /**
   * One gradient per input, null for int32 inputs. `shapes` are those of the inputs. An input for which `wanted` holds
   * false may get null too.
   */
  backward?(dy: Tensor, saved: Tensor[], attrs: Attrs, shapes: number[][], wanted?: boolean[]): (Tensor | null)[];
}

/** One parameter with its gradient and its two Adam moments, all of one shape. */
export interface AdamWSlot {
  value: Variable;
  gradient: Tensor;
  mean: Variable;
  variance: Variable;
  learningRate: number;
  weightDecay: number;
  /**
   * For embedding tables and stacked experts: a slice along the first axis whose gradient is all zero took no part
   * in the step, and keeps its value and moments.
   */
  sparse: boolean;
}

/** What one AdamW update has in common for all weights. */
export interface AdamWSettings {
  /** Counts from 1; sets the bias correction. */
  step: number;
  beta1: number;
  beta2: number;
  epsilon: number;
  /** Gradients are scaled by min(1, clipNorm / (norm + 1e-6)). 0 turns clipping off. */
  clipNorm: number;
  /** Gradients that another optimiser applies. They count in the norm. */
  others?: Pick<AdamWSlot, 'gradient' | 'sparse'>[];
}

/** Updates the variables and returns the gradient norm before clipping. If that is not finite, nothing changes. */
export type AdamWKernel = (slots: AdamWSlot[], settings: AdamWSettings) => Tensor;

/** A matrix [R, C] or a stack of them [E, R, C]. If it is `sparse`, a matrix whose gradient is all zero is left alone. */
export interface MuonSlot extends Omit<AdamWSlot, 'variance'> {
  /**
   * Takes the stack as so many matrices below one another, or side by side, at a time. Each such block is made
   * orthogonal as one matrix. A part that is left alone still counts in it, with its momentum.
   */
  join?: { count: number; along: 'rows' | 'columns' };
  /** Only the matrices, or blocks, whose index modulo `of` is `number` move. The others just update their momentum. */
  turn?: { number: number; of: number };
}

/** What one Muon update has in common for all weights. */
export interface MuonSettings extends ProductAttrs {
  momentum: number;
  /** A factor on every gradient, from clipping. */
  gradientScale: number;
}

/**
 * Nesterov momentum, made orthogonal by five Newton-Schulz steps (Jordan et al., 2024). A tall matrix's rate is
 * multiplied by sqrt(R / C).
 */
export type MuonKernel = (slots: MuonSlot[], settings: MuonSettings) => void;

/** Weights as a file holds them. An int8 value stands for itself times the scale of its row along the last axis. */
export type StoredWeights =
  | { dtype: 'float32'; values: Float32Array }
  | { dtype: 'bfloat16'; values: Uint16Array }
  | { dtype: 'int8'; values: Int8Array; scales: Float32Array };

/** Whether bfloat16 products run on instructions that beat float32, on some that do not, or by rounding in software. */
export type Bfloat16Support = 'fast' | 'slow' | 'emulated' | 'none';

/** A tensor's own memory, to read and write. No op may use the tensor before `end`, and the array is empty after it. */
export interface Loan {
  values: Float32Array;
  end(): void;
}

/** Values in JavaScript's own memory. */
export type HostArray = Float32Array | Int32Array;

/** Runs recorded ops on other inputs and host arrays. Undefined if a weight that they read has been replaced. */
export type Replay = (inputs: Tensor[], arrays: HostArray[]) => Tensor[] | undefined;

/** Runs `compute` as `Replays.run` describes it, and records its ops if they can be replayed. */
export type Recorder = (
  inputs: Tensor[],
  arrays: HostArray[],
  compute: (inputs: Tensor[]) => Tensor[],
) => { outputs: Tensor[]; replay?: Replay };

/** What a backend registers. Any op that it leaves out runs its portable definition. */
export type Kernels = { [Name in OpName]?: Kernel<OpAttrs[Name]> } & {
  adamW?: AdamWKernel;
  muon?: MuonKernel;
  attendCaches?: CachesKernel;
  /** `tf.concat` and `tf.slice` on the rows of float32 matrices, without their cost for each call. Undefined leaves a case to them. */
  joinRows?: (parts: Tensor[]) => Tensor | undefined;
  rowsOf?: (x: Tensor, start: number, end: number) => Tensor | undefined;
  /** For a backend whose own product kernels heed `precision`. */
  bfloat16?: () => Bfloat16Support;
  /** Names the processor instructions that the kernels use, if results depend on them. */
  instructionSet?: string;
  /** A float32 tensor whose values stay in their stored form. Without it, they are widened. */
  storeWeights?: (weights: StoredWeights, shape: number[]) => Tensor;
  /** Copies a float32 tensor's values into an array of its size. */
  readInto?: (source: Tensor, target: Float32Array) => void;
  /** Undefined if the memory is shared, or cannot be lent. */
  borrow?: (tensor: Tensor) => Loan | undefined;
  record?: Recorder;
  /** Set if each read waits for a device. */
  slowReads?: boolean;
  /** Set by a backend that can only run models. It switches to one that can train them too. */
  makeWayForTraining?: () => Promise<unknown>;
};
