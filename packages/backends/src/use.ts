import { InputError, messageOf, refuseUnknownOptions } from '@entropy-moe/core';
import { type BackendInfo, useCpu } from '@entropy-moe/tensor';
import { betterThan } from './machine.js';
import { BACKEND_NAMES, type BackendName } from './names.js';
import { loadCuda, loadWebGpu } from './optional.js';
import { type AutoOptions, workFrom } from './work.js';

/** With `gpuOnly`, a GPU backend refuses to stand in for one on the CPU, and does so before loading anything large. */
export const starters: Record<BackendName, (gpuOnly: boolean) => Promise<BackendInfo>> = {
  native: async () => (await import('@entropy-moe/backend-native')).useNative(),
  wasm: async () => (await import('@entropy-moe/backend-wasm/node')).useWasm(),
  webgpu: async (gpuOnly) => (await loadWebGpu()).useWebGpu({ allowSoftware: !gpuOnly }),
  cuda: async (gpuOnly) => (await loadCuda()).useCuda({ allowCpu: !gpuOnly }),
  cpu: useCpu,
};

let lastNote: string | undefined;

/** `native`, or else `wasm`, or else `cpu`, with a message that says how to get a faster one. */
async function useBestCpu(): Promise<BackendInfo> {
  let whyNotNative: string;
  try {
    return await starters.native(false);
  } catch (error) {
    whyNotNative = messageOf(error);
  }
  try {
    const info = await starters.wasm(false);
    const note = `note: using the wasm backend; native is several times faster, but did not start. ${whyNotNative.replace(/ The wasm backend .*/, '')}`;
    if (note !== lastNote) console.warn(note);
    lastNote = note;
    return info;
  } catch (error) {
    console.warn(
      'WARNING: using the cpu backend, which is hundreds of times slower, because neither native nor wasm started.\n' +
        `${whyNotNative}\n${messageOf(error)}\nRun \`entropy-moe doctor\` to check every backend.`,
    );
    return useCpu();
  }
}

/**
 * Starts a backend and makes it the active one. `auto` takes a GPU only if it is right and faster for `options.work`.
 * A backend asked for by name never falls back: it throws an `InputError` that says what is missing.
 */
export async function useBackend(name: BackendName | 'auto' = 'auto', options: AutoOptions = {}): Promise<BackendInfo> {
  const getWork = workFrom(options);
  if (name === 'auto') {
    const cpu = await useBestCpu();
    const gpu = options.work && (await betterThan(cpu, getWork, options.onProgress));
    if (!gpu) return cpu;
    return starters[gpu](true).catch((error) => {
      options.onProgress?.(`${gpu} is passed over: ${messageOf(error)}`);
      return starters[cpu.name as BackendName](false);
    });
  }
  if (!BACKEND_NAMES.includes(name)) {
    throw new InputError(`There is no backend "${name}". Choose one of auto, ${BACKEND_NAMES.join(', ')}.`);
  }
  return starters[name](false);
}

/** Runs `buildBinding` of @entropy-moe/backend-cuda, or says how to install that package. */
export async function buildCudaBinding(
  options: { python?: string } = {},
): Promise<{ path: string; tensorflowFolder: string; tensorflowVersion: string }> {
  refuseUnknownOptions(options, ['python'], 'buildCudaBinding');
  return (await loadCuda()).buildBinding(options);
}
