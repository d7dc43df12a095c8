import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { inflateSync } from 'node:zlib';
import { refuseUnknownOptions } from '@entropy-moe/core';
import { chooseThreads } from '@entropy-moe/kernel-glue/node';
import type { BackendInfo } from '@entropy-moe/tensor/lean';
import { hasRelaxedSimd } from './choose.js';
import { workerSource } from './instance.js';
import { type Spawn, threadsWanted, useThreads, type WasmOptions } from './start.js';

export type { WasmOptions };

const spawn: Spawn = async (setUp) => {
  // Flags such as `--import` and `--input-type` are meant for the program, not for this.
  const worker = new Worker(workerSource("require('node:worker_threads').parentPort"), {
    eval: true,
    execArgv: [],
    env: {},
  });
  worker.postMessage(setUp);
  const [ready] = await once(worker, 'message');
  worker.unref();
  return ready ? worker : undefined;
};

function relaxed(): boolean {
  if (process.env.ENTROPY_MOE_SIMD?.trim().toLowerCase() === 'generic') return false;
  // Node 20 has the instructions behind a flag, which only lets more modules compile.
  if (process.versions.v8.startsWith('11.') && !hasRelaxedSimd())
    setFlagsFromString('--experimental-wasm-relaxed-simd');
  return hasRelaxedSimd();
}

/** Switches to the WebAssembly backend, with worker threads. It needs no compiler. */
export async function useWasm(options: WasmOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['threads'], 'useWasm');
  return useThreads(chooseThreads(options.threads ?? threadsWanted), {
    spawn,
    relaxed,
    inflate: async (packed) => inflateSync(packed),
  });
}
