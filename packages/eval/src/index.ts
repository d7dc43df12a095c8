export {
  type BitsPerByte,
  type BitsPerByteOptions,
  bitsPerByte,
  type Document,
  type ScoredBatch,
} from './bits-per-byte.js';
export {
  analyzeRouting,
  type ExpertUse,
  type LayerRouting,
  type RoutingAnalysis,
  type RoutingGeometry,
  type RoutingTrace,
} from './routing/analysis.js';
export { entropyPartition } from './routing/partition.js';
export { RoutingRecorder } from './routing/recorder.js';
export { holm, mcNemar, type PairedAccuracy, pairedAccuracy } from './statistics/accuracy.js';
export { type BootstrapOptions, mergeBatches, type PairedDifference, pairedBootstrap } from './statistics/bootstrap.js';
export { type SeedSpread, seedSpread } from './statistics/spread.js';
