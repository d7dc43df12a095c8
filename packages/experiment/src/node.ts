export { compare } from './node/compare.js';
export { checkOutsideComparison } from './node/inputs.js';
export type { ArmChoice, CompareOptions, CompareProgress, Comparison } from './node/options.js';
export { readResults } from './node/report-files.js';
