import { refuseUnknownOptions } from '@entropy-moe/core';
import { type BackendInfo, type Bfloat16Support, registerKernels } from '@entropy-moe/tensor';
import { engine, registerBackend, setBackend } from '@tensorflow/tfjs-core';
import { addon, loadAddon } from './addon.js';
import { NativeBackend } from './backend.js';
import { buildAddon } from './build.js';
import { attentionKernels } from './kernels/attention.js';
import { denseKernels } from './kernels/dense.js';
import { logitKernels } from './kernels/logits.js';
import { adamW, muon } from './kernels/optimizers.js';
import { registerStockKernels } from './kernels/stock.js';
import { storeWeights } from './kernels/weights.js';
import { record } from './replay.js';
import { chooseSimd, SIMD_PATHS, type Simd } from './simd.js';
import { chooseThreads } from './threads.js';

export interface NativeOptions {
  /** Defaults to the count in use, and at first to `ENTROPY_MOE_THREADS` or else one per usable core. */
  threads?: number;
}

const NAME = 'native';
/** Memory that stays unused for this long goes back to the system. Longer than a training step, which reuses it. */
const TRIM_INTERVAL_MS = 15_000;

let starting: Promise<Simd> | undefined;
let threadsInUse: number | undefined;

/** Some processors have the instructions and gain nothing from them, so the gain is measured. */
const LEAST_SPEEDUP = 1.25;
let speedup: number | undefined;

function bfloat16(): Bfloat16Support {
  speedup ??= addon.bfloat16Speedup();
  if (speedup === 0) return 'emulated';
  return speedup >= LEAST_SPEEDUP ? 'fast' : 'slow';
}

async function start(): Promise<Simd> {
  const simd = chooseSimd();
  loadAddon(await buildAddon(simd));
  registerBackend(NAME, () => new NativeBackend());
  registerStockKernels(NAME);
  registerKernels(NAME, { ...denseKernels, ...attentionKernels, ...logitKernels, adamW, muon });
  registerKernels(NAME, { bfloat16, instructionSet: SIMD_PATHS[simd].label, storeWeights, record });
  setInterval(() => addon.trim(), TRIM_INTERVAL_MS).unref();
  return simd;
}

/** Switches to the native CPU backend. The first call on a machine compiles it, which takes a C++ compiler. */
export async function useNative(options: NativeOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['threads'], 'useNative');
  const threads = chooseThreads(options.threads ?? threadsInUse);
  starting ??= start().catch((error) => {
    starting = undefined;
    throw error;
  });
  const simd = await starting;
  addon.setThreads(threads);
  threadsInUse = threads;
  if (engine().backendName !== NAME) await setBackend(NAME);
  const device = `${threads} ${threads === 1 ? 'thread' : 'threads'}, ${SIMD_PATHS[simd].label}`;
  return { name: NAME, device, hardwareGpu: false };
}
