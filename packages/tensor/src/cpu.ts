import { backend, setBackend } from '@tensorflow/tfjs-core';

/** A backend that has been started and made the active one. */
export interface BackendInfo {
  /** `native`, `webgpu`, `cuda` or `cpu`. */
  name: string;
  /** What does the work, in words: "2 threads, AVX-512", or an adapter's name. */
  device: string;
  hardwareGpu: boolean;
}

/** Switches to the stock JavaScript backend. It runs anywhere, several hundred times slower than `native`. */
export async function useCpu(): Promise<BackendInfo> {
  await Promise.all([import('@tensorflow/tfjs-backend-cpu'), import('#gradients')]);
  await setBackend('cpu');
  // On its first use it would print an advertisement for tfjs-node.
  Object.assign(backend(), { firstUse: false });
  return { name: 'cpu', device: 'plain JavaScript, 1 thread', hardwareGpu: false };
}
