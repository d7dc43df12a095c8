/** The backends that `useBackend` can start in Node. */
export const BACKEND_NAMES = ['native', 'wasm', 'webgpu', 'cuda', 'cpu'] as const;
/** One of `BACKEND_NAMES`. */
export type BackendName = (typeof BACKEND_NAMES)[number];
