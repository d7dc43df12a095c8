export { type BuildOptions, type BuiltBinding, buildBinding } from './build.js';
export { findGpu } from './driver.js';
export { type CudaOptions, useCuda } from './use.js';
