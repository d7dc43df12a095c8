export { compare } from './node/compare.js';
export type { CompareOptions, CompareProgress, Comparison } from './node/options.js';
export { readResults } from './node/report-files.js';
