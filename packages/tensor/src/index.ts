export type { Tensor, Variable } from '@tensorflow/tfjs-core';
export * as tf from '@tensorflow/tfjs-core';
export { valueAndGradients } from './backpropagate.js';
export type * from './contracts.js';
export { type BackendInfo, useCpu } from './cpu.js';
export { registerKernels, retain, withoutGradients } from './dispatch.js';
export * from './ops.js';
export { takeRows } from './portable/rows.js';
export { requireBackend } from './require-backend.js';
