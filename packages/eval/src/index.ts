export type { Task } from './deprecated.js';
export {
  averageOfSix,
  compareTaskResults,
  type EvaluateTaskOptions,
  evaluateTask,
  type RowResult,
  type TaskAverage,
  type TaskResult,
} from './multiple-choice/evaluate.js';
export { createTask } from './multiple-choice/prompts.js';
export {
  type MultipleChoiceTask,
  type Question,
  TASK_NAMES,
  type TaskName,
  type TaskOptions,
  type TaskRow,
  type TaskSetup,
} from './multiple-choice/task.js';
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
export { type BaselineName, type BaselineScore, baselineWarnings, describeBaseline } from './scores/baselines.js';
export {
  type BitsPerByte,
  type BitsPerByteOptions,
  bitsPerByte,
  type Document,
  type ScoredBatch,
} from './scores/bits-per-byte.js';
export { type CompletionLoss, completionLoss } from './scores/completion-loss.js';
export type { LabelErrors } from './scores/confusions.js';
export {
  type Answer,
  describeAnswers,
  evaluatePairs,
  type PairOptions,
  type PairScores,
  type ScoredAnswer,
} from './scores/pairs.js';
export { messagesOfPair, type Pair } from './scores/questions.js';
export type { Reliability } from './scores/reliability.js';
export type { Surprise } from './scores/surprise.js';
export { holm, mcNemar, type PairedAccuracy, pairedAccuracy } from './statistics/accuracy.js';
export { type BootstrapOptions, mergeBatches, type PairedDifference, pairedBootstrap } from './statistics/bootstrap.js';
export { type SeedSpread, seedSpread } from './statistics/spread.js';
