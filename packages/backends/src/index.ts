export type { BackendInfo } from '@entropy-moe/tensor';
export { type Diagnoses, type Diagnosis, diagnoseBackends } from './diagnose.js';
export { BACKEND_NAMES, type BackendName } from './names.js';
export type { SelfTest } from './self-test.js';
export { buildCudaBinding, useBackend } from './use.js';
export type { AutoOptions, Work } from './work.js';
