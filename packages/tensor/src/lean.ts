// The package without the gradients of the stock ops, for the packages that a page needs to ask a model.
import '#bundled-require';

export type { Tensor, Variable } from '@tensorflow/tfjs-core';
export * as tf from '@tensorflow/tfjs-core';
export { backpropagate, valueAndGradients } from './backpropagate.js';
export { type BackendInfo, useCpu } from './cpu.js';
export { borrow, copiedTensor, newFloats, readable, readInto } from './host.js';
export type * from './kernels/contracts.js';
export {
  readsAreSlow,
  readyForTraining,
  registerKernels,
  retain,
  share,
  withoutGradients,
} from './kernels/dispatch.js';
export * from './ops.js';
export { muonBlock, NEWTON_SCHULZ } from './portable/muon.js';
export { joinRows, rowsOf, splitRows, takeRows } from './portable/rows.js';
export { bfloat16Support, instructionSet, withPrecision, withRowwise } from './precision.js';
export { recomputable, withRecomputation } from './recompute.js';
export { Replays } from './replay.js';
export { requireBackend } from './require-backend.js';
export { keepsWeightsNarrow, weightTensor, widenWeights } from './weights.js';
