export const BACKEND_NAMES = ['native', 'wasm', 'webgpu', 'cuda', 'cpu'] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];
