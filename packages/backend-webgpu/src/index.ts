import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { BackendInfo } from '@entropy-moe/tensor';
import { ADAPTER_OPTIONS, identityOf, start } from './adapter.js';
import type { WebGpuOptions } from './options.js';

export type { WebGpuOptions };

/** Names the hardware GPU that `useWebGpu` would take, if there is one. It opens no device. */
export async function findGpu(): Promise<string | undefined> {
  const adapter = await globalThis.navigator?.gpu?.requestAdapter(ADAPTER_OPTIONS).catch(() => null);
  return adapter ? identityOf(adapter.info) : undefined;
}

/** Makes the browser's WebGPU the active backend, in a page or a worker. Throws an `InputError` if there is none. */
export async function useWebGpu(options: WebGpuOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['allowSoftware'], 'useWebGpu');
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) {
    throw new InputError(
      'WebGPU is not available here. It needs a current browser and a page on https or localhost; ' +
        'in Node, import @entropy-moe/backend-webgpu/node.',
    );
  }
  return start(gpu, options, 'Turn on hardware acceleration in the browser, or update the graphics driver.');
}
