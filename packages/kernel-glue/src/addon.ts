// The compiled kernels: a Node-API addon, or a WebAssembly module made to look like one. Every function checks sizes
// and indices before it touches memory, and throws if they are wrong.

/** Float32 data in the addon's memory, until it is released. */
export type Handle = number;
export type Floats = Handle | Float32Array;

export type Rows = [count: number, width: number, data: Floats];
export type Heads = [...qkv: Rows, heads: number, kvHeads: number, rotation: Float32Array];
export type Cross = [...q: Rows, ...kv: Rows, heads: number, k: number, offsetsOrReads: Int32Array];
type Patches = [...x: Rows, patches: number, offsets: Int32Array];
/** A list whose layout depends on the call. kernels/native/bind_*.cc read it. */
export type Arguments = (Floats | Int32Array)[];

/** A backward function returns one gradient per float input that is not frozen. A forward one that saves returns its output first. */
export interface Addon {
  setThreads(count: number): void;
  release(handle: Handle): void;
  trim(): void;
  reservedBytes(): number;
  /** How many times faster products are in bfloat16; 0 if the processor has no instructions for that. */
  bfloat16Speedup(): number;
  /** 1 if it holds float32 that no other handle sees. */
  isWritable(handle: Handle): number;
  storeWeights(dtype: number, rows: number, width: number, bytes: Uint8Array, ...scales: Float32Array[]): Handle;
  /** Another handle on the same values. */
  share(from: Floats): Handle;
  read(from: Handle, to: Float32Array): void;
  /** Only in the Node-API addon: an array on the very memory of a writable handle, if the engine allows that. */
  borrow?(handle: Handle): Float32Array | undefined;
  /** Empties such an array, which must happen before its handle is released. */
  giveBack?(array: Float32Array): void;
  slice(from: Floats, start: number, size: number): Handle;
  concat(...parts: Floats[]): Handle;
  fill(size: number, value: number): Handle;
  /** The sizes are equal, or one is 1. */
  combine(operation: number, a: Floats, b: Floats): Handle;
  sum(x: Floats): Handle;
  /** m, n, k, both batch sizes, whether each is transposed, a, b, and whether to round. */
  matMul(...args: Arguments): Handle;

  linear(...args: Arguments): Handle;
  linearBackward(...args: Arguments): Handle | Handle[];
  rmsNorm(...args: [...x: Rows, weight: Floats, epsilon: number]): Handle;
  rmsNormBackward(...args: [...x: Rows, weight: Floats, epsilon: number, dy: Floats]): Handle[];
  swiglu(...x: Rows): Handle;
  swigluBackward(...args: [...x: Rows, dy: Floats]): Handle;
  feedForward(...args: Arguments): Handle | Handle[];
  feedForwardBackward(...args: Arguments): Handle | Handle[];
  attention(...args: [...Heads, firstKey: Int32Array, rounds: number, saving: number]): Handle | Handle[];
  attentionBackward(
    ...args: [...Heads, firstKey: Int32Array, rounds: number, y: Floats, logSums: Floats, dy: Floats]
  ): Handle;
  extendCache(...args: [...Heads, keep: number, ...past: Floats[]]): Handle;
  cachedAttention(...args: [...Heads, ...cache: Rows, firstKey: Int32Array]): Handle;
  attendCaches(...args: [...Heads, ...Arguments]): Handle | Handle[];
  stepAttention(...args: [...Heads, ...caches: Floats[]]): Handle;
  topK(...args: [...logits: Rows, k: number, result: Int32Array]): void;
  mixtureWeights(...args: [...logits: Rows, k: number, chosen: Int32Array]): Handle;
  mixtureWeightsBackward(...args: [...y: Rows, experts: number, chosen: Int32Array, dy: Floats]): Handle;
  balancePenalty(...args: [...logits: Rows, shares: Float32Array]): Handle;
  balancePenaltyBackward(...args: [...logits: Rows, shares: Float32Array, dy: Floats]): Handle;
  patchMax(...args: Patches): Handle;
  patchMaxBackward(...args: [...Patches, y: Floats, dy: Floats]): Handle;
  poolAttention(...args: Cross): Handle;
  poolAttentionBackward(...args: [...Cross, dy: Floats]): Handle[];
  spreadAttention(...args: Cross): Handle;
  spreadAttentionBackward(...args: [...Cross, dy: Floats]): Handle[];
  embeddingSum(...args: [...table: Rows, rows: number, perRow: number, ids: Int32Array, ...base: Floats[]]): Handle;
  embeddingSumBackward(...args: [...dy: Rows, tableRows: number, perRow: number, ids: Int32Array]): Handle;
  crossEntropy(...args: [...logits: Rows, targets: Int32Array, scale: number]): Handle;
  crossEntropyBackward(...args: [...logits: Rows, targets: Int32Array, scale: number, dy: Floats]): Handle;
  targetLogProbs(...args: [...logits: Rows, targets: Int32Array]): Handle;
  softmaxEntropy(...logits: Rows): Handle;
  adamW(...args: Arguments): Handle;
  muon(...args: Arguments): void;

  startRecording(...inputs: Arguments): void;
  /** The tape; undefined if the calls cannot be replayed. */
  finishRecording(weightCount: number, ...weightsThenResults: Handle[]): number[] | undefined;
  /** Writes the handle and the size of each result to `results`. */
  replay(tape: Float64Array, results: Int32Array, ...inputs: Arguments): void;
}
