// `auto` for a page or a worker.
import { useWasm } from '@entropy-moe/backend-wasm';
import { findGpu, useWebGpu } from '@entropy-moe/backend-webgpu';
import { InputError, messageOf } from '@entropy-moe/core';
import { type BackendInfo, useCpu } from '@entropy-moe/tensor';
import { chooseGpu, type Device } from './choose.js';
import type { Store } from './remembered.js';
import { runTrial } from './trial.js';
import { type AutoOptions, workFrom } from './work.js';

export type { AutoOptions, Work } from './work.js';

const starters = { wasm: useWasm, webgpu: useWebGpu, cpu: useCpu };

const useBestCpu = (): Promise<BackendInfo> =>
  useWasm().catch((error) => {
    console.warn(`Using the cpu backend, which is hundreds of times slower. ${messageOf(error)}`);
    return useCpu();
  });
const useHardwareGpu = (): Promise<BackendInfo> => useWebGpu({ allowSoftware: false });

/** A worker has no `localStorage`, but wherever there is WebGPU there are caches. */
const CACHE = 'entropy-moe';
const address = (): string => `${location.origin}/entropy-moe-auto.json`;
const store: Store = {
  read: async () => (await (await caches.open(CACHE)).match(address()))?.text(),
  write: async (text) => (await caches.open(CACHE)).put(address(), new Response(text)),
};

/** A new version of the browser brings other compilers. */
const deviceOf = (name: string, hardware: string, start: () => Promise<BackendInfo>): Device => ({
  name,
  identity: `${hardware}, ${navigator.userAgent}`,
  trial: (work) => runTrial(start, work),
});

/**
 * Starts a backend and makes it the active one. `auto` takes WebGPU only if it is right and faster for `options.work`.
 * Finding that out switches backends, so compute nothing else until the call returns.
 */
export async function useBackend(
  name: keyof typeof starters | 'auto' = 'auto',
  options: AutoOptions = {},
): Promise<BackendInfo> {
  const getWork = workFrom(options);
  if (Object.hasOwn(starters, name)) return starters[name as keyof typeof starters]();
  if (name !== 'auto') {
    throw new InputError(`A page has no backend "${name}". Choose one of auto, ${Object.keys(starters).join(', ')}.`);
  }
  const cpu = await useBestCpu();
  const gpu = options.work && (await findGpu());
  const work = gpu && (await getWork());
  if (!work) return cpu;
  const gpus = [deviceOf('webgpu', gpu, useHardwareGpu)];
  const machine = { cpu: deviceOf(cpu.name, cpu.device, useBestCpu), gpus, store };
  return (await chooseGpu(work, machine, options.onProgress)) ? useHardwareGpu().catch(useBestCpu) : useBestCpu();
}
