export { ARM_NAMES, type ArmName } from './arms.js';
export type { LossComparison, Outcome, TaskComparison, Worth } from './comparisons.js';
export { auditCost, type StepRecord } from './cost.js';
export { renderReport } from './report/html.js';
export { renderMarkdown } from './report/markdown.js';
export { reliabilityPlot } from './report/reliability.js';
export { type Cost, parseResults, type Results, type Run } from './results.js';
export { type Summary, summarize } from './summary.js';
export type { Verdict } from './verdict.js';
