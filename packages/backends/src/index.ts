export type { BackendInfo } from '@entropy-moe/tensor';
export { type Diagnoses, type Diagnosis, diagnoseBackends } from './diagnose.js';
export type { SelfTest } from './self-test.js';
export { BACKEND_NAMES, type BackendName, buildCudaBinding, useBackend } from './use.js';
export type { AutoOptions, Work } from './work.js';
