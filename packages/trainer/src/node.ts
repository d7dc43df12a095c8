export { type DataOptions, heldOutDocuments } from './node/corpus/split.js';
export { FolderLock } from './node/folder/lock.js';
export { type MetricsLine, readMetrics } from './node/folder/metrics.js';
export { TrainingStopped, type TrainOptions, type TrainProgress, type TrainResult } from './node/options.js';
export { changeOfData, changeOfValue } from './node/plan/changes.js';
export { previewTraining, type TrainingPreview } from './node/plan/preview.js';
export { joinLaunchedJob } from './node/ranks/launcher.js';
export type { MpiWorld } from './node/ranks/mpi.js';
export { train } from './node/run/train.js';
