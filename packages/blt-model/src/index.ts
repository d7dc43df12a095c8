export type { Sequence } from '@entropy-moe/patcher';
export { activationShapes, type TrainingPass } from './activations.js';
export type { Batch } from './batch.js';
export type { Assessment } from './confidence/assess.js';
export { fitCalibration, type HeldOutAnswer } from './confidence/calibration.js';
export { type BltConfig, type MoeConfig, type Template, usesEntropies, validateConfig } from './config.js';
export type { Conversion } from './convert.js';
export { countParameters, type ParameterCounts } from './count.js';
export { logSoftmax } from './decoding/log-softmax.js';
export { Session, type Step } from './decoding/session.js';
export { describeParameters } from './describe-parameters.js';
export type { ConfigOptions } from './format/checkpoint.js';
export type { SerializeOptions } from './format/serialize.js';
export {
  loadModelFromFiles,
  loadModelFromUrl,
  loadModelFromUrlAfter,
  type ModelFile,
  type NamedFile,
  serializeModel,
} from './format/web.js';
export { type Caller, defaultMaxBytes, defaultTemperature } from './generation/defaults.js';
export { type Completion, complete, generate, generateStream } from './generation/generate.js';
export { type DecodedIds, decodeIds, type FinishReason, type ScoredId } from './generation/loop.js';
export { answersInHand, completeBatch, generateBatch } from './generation/many.js';
export type { GeneratedByte, GenerateOptions } from './generation/options.js';
export { type Sampling, sampleId } from './generation/sampling.js';
export { checkSettings, type DecodeSettings, type LogitProcessor } from './generation/settings.js';
export { StopFilter } from './generation/stops.js';
export { BltModel, type Loss, type LossOptions, type TrainingSequence } from './model.js';
export { PRESET_NAMES, presetConfig } from './presets.js';
export { prune } from './prune.js';
export { requireModel } from './require-model.js';
export { type ContinuationScores, scoreContinuations, scoreText, type TextScore } from './scoring/score.js';
export { showAnswer } from './scoring/show-answer.js';
export { type AlignedReading, answerUnits, promptParts } from './spelling/aligned-text.js';
export { align, bandOf, type EditOdds, editOdds, PROMPT_END } from './spelling/edits.js';
export { foldPrompt } from './spelling/labels.js';
export { spellerOf } from './spelling/of-template.js';
export { targetScores } from './spelling/target-scores.js';
export {
  type AlignedSpelling,
  type EditCounts,
  type Fold,
  type LabelSpelling,
  SPELLING_LIMITS,
  type Spelling,
} from './spelling-config.js';
export { applyTemplate, type Prompt, promptWarnings, type TemplateName, templateName } from './template.js';
export { planUpcycling, type UpcycleOptions, upcycle } from './upcycle.js';
