export { benchmarkTraining, type TrainingSpeed } from './benchmark.js';
export type { ScheduleConfig, TrainingConfig } from './config.js';
export type { ProcessGroup } from './group.js';
export type { Example } from './objective.js';
export type { Phase, RunProgress, StepRecord } from './run.js';
export { scheduleAt } from './schedule.js';
export { type Choices, trainingConfig } from './settings.js';
export { type TrainedModel, type TrainOnTextOptions, trainOnText } from './train-on-text.js';
export { DivergenceError, type StepMetrics, Trainer } from './trainer.js';
