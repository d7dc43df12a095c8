export type { BackendInfo } from '@entropy-moe/tensor';
export { BACKEND_NAMES, type BackendName, useBackend } from './use.js';
