import { refuseUnknownOptions } from '@entropy-moe/core';
import { checkThreads } from '@entropy-moe/kernel-glue';
import type { BackendInfo } from '@entropy-moe/tensor/lean';
import { hasRelaxedSimd } from './choose.js';
import { workerSource } from './instance.js';
import { inflateInPage } from './module.js';
import { type Spawn, threadsWanted, useThreads, type WasmOptions } from './start.js';

export type { WasmOptions };

const spawn: Spawn = (setUp) => {
  const address = URL.createObjectURL(new Blob([workerSource('self')], { type: 'text/javascript' }));
  return new Promise<Worker | undefined>((resolve) => {
    const worker = new Worker(address);
    worker.onmessage = ({ data }): void => resolve(data ? worker : undefined);
    worker.onerror = (event): void => {
      event.preventDefault();
      resolve(undefined);
    };
    worker.postMessage(setUp);
  }).finally(() => URL.revokeObjectURL(address));
};

/**
 * Switches to the WebAssembly backend, in a page or a worker. Threads need cross-origin isolation; without it there is
 * one, and `device` says so. In Node, import this from `@entropy-moe/backend-wasm/node` to have threads.
 */
export async function useWasm(options: WasmOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['threads'], 'useWasm');
  const threads = checkThreads(options.threads ?? threadsWanted ?? (globalThis.navigator?.hardwareConcurrency || 1));
  return useThreads(threads, {
    spawn: globalThis.crossOriginIsolated ? spawn : undefined,
    relaxed: hasRelaxedSimd,
    inflate: inflateInPage,
  });
}
