export { joinLaunchedJob } from './node/launcher.js';
export { type MetricsLine, readMetrics } from './node/metrics.js';
export type { MpiWorld } from './node/mpi.js';
export { TrainingStopped, type TrainOptions, type TrainProgress, type TrainResult } from './node/options.js';
export { type DataOptions, heldOutDocuments } from './node/split.js';
export { train } from './node/train.js';
