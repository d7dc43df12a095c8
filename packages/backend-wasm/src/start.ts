// Starts the backend once, and keeps its workers.
import { workQueue } from '@entropy-moe/core';
import { type Addon, describeThreads, registerAddon } from '@entropy-moe/kernel-glue';
import { type BackendInfo, tf } from '@entropy-moe/tensor/lean';
import { addonOf } from './calls.js';
import type { WorkerSetUp } from './instance.js';
import { type Inflate, loadModule, type Module } from './module.js';

/** The options of `useWasm`. */
export interface WasmOptions {
  /** Defaults to the count in use, and at first to one per core, or in Node to `ENTROPY_MOE_THREADS` if that is set. */
  threads?: number;
}

export interface Thread {
  postMessage(message: unknown): void;
}

/** Makes a worker and sends it `setUp`. Undefined if the worker does not get ready. */
export type Spawn = (setUp: WorkerSetUp) => Promise<Thread | undefined>;

const NAME = 'wasm';
const STACK_BYTES = 2 ** 20;

/** What the entry points do differently. */
export interface Platform {
  spawn: Spawn | undefined;
  /** Whether to take the module with relaxed SIMD. It is asked once. */
  relaxed(): boolean;
  inflate: Inflate;
}

interface Started {
  module: Module;
  addon: Addon;
  instructionSet: string;
}

const workers: Thread[] = [];
let started: Started | undefined;
const inTurn = workQueue();

/** The count that was last asked for. */
export let threadsWanted: number | undefined;

async function start(relaxed: boolean, inflate: Inflate): Promise<Started> {
  const instructionSet = relaxed ? 'WebAssembly relaxed SIMD' : 'WebAssembly SIMD';
  const binary = relaxed ? import('#relaxed-binary') : import('#binary');
  const module = await loadModule({ binary, inflate }, (entry, pool, self) =>
    workers[self - 1].postMessage([entry, pool, self]),
  );
  const addon = addonOf(module);
  registerAddon(NAME, addon, { instructionSet, ownMemoryBytes: module.limitBytes });
  return { module, addon, instructionSet };
}

async function addWorker({ module, memory, exports }: Module, spawn: Spawn): Promise<void> {
  const address = exports.allocate(STACK_BYTES + exports.__tls_size.value) >>> 0;
  const stackTop = address + STACK_BYTES;
  const worker = await spawn({ module, memory, stackTop, threadLocals: stackTop }).catch(() => undefined);
  if (worker) workers.push(worker);
  else exports.free(address);
}

async function use(wanted: number, { spawn, relaxed, inflate }: Platform): Promise<BackendInfo> {
  started ??= await start(relaxed(), inflate);
  const { module, addon, instructionSet } = started;
  if (spawn) await Promise.all(Array.from({ length: wanted - 1 - workers.length }, () => addWorker(module, spawn)));
  const threads = Math.min(wanted, 1 + workers.length);
  addon.setThreads(threads);
  threadsWanted = wanted;
  if (tf.getBackend() !== NAME) await tf.setBackend(NAME);
  return { name: NAME, device: `${describeThreads(threads)}, ${instructionSet}`, hardwareGpu: false };
}

/** Switches to the backend with as many of the wanted threads as can be had. Calls at the same time take turns. */
export function useThreads(wanted: number, platform: Platform): Promise<BackendInfo> {
  return inTurn(() => use(wanted, platform));
}
