export { joinLaunchedJob } from './node/launcher.js';
export { FolderLock } from './node/lock.js';
export { type MetricsLine, readMetrics } from './node/metrics.js';
export type { MpiWorld } from './node/mpi.js';
export { TrainingStopped, type TrainOptions, type TrainProgress, type TrainResult } from './node/options.js';
export { previewTraining, type TrainingPreview } from './node/preview.js';
export { type DataOptions, heldOutDocuments } from './node/split.js';
export { train } from './node/train.js';
