import { refuseUnknownOptions } from '@entropy-moe/core';
import { type Addon, describeThreads, registerAddon } from '@entropy-moe/kernel-glue';
import { chooseThreads } from '@entropy-moe/kernel-glue/node';
import { type BackendInfo, tf } from '@entropy-moe/tensor';
import { buildAddon } from './build.js';
import { loadAddon } from './load.js';
import { findPrebuilt } from './prebuilt.js';
import { chooseSimd, SIMD_PATHS, type Simd, supportedSimd } from './simd.js';

/** The options of `useNative`. */
export interface NativeOptions {
  /** Defaults to the count in use, and at first to `ENTROPY_MOE_THREADS` or else one per usable core. */
  threads?: number;
}

interface Started {
  addon: Addon;
  instructionSet: string;
}

const NAME = 'native';
/** Memory that stays unused for this long goes back to the system. Longer than a training step, which reuses it. */
const TRIM_INTERVAL_MS = 15_000;

let starting: Promise<Started> | undefined;
let threadsInUse: number | undefined;

/** Not every platform has every instruction set prebuilt, and the next best is better than needing a compiler. */
async function locateAddon(): Promise<{ simd: Simd; path: string }> {
  const best = chooseSimd();
  for (const simd of process.env.ENTROPY_MOE_SIMD?.trim() ? [best] : supportedSimd()) {
    const path = await findPrebuilt(simd);
    if (path) return { simd, path };
  }
  return { simd: best, path: await buildAddon(best) };
}

async function start(): Promise<Started> {
  const { simd, path } = await locateAddon();
  const addon = loadAddon(path);
  const instructionSet = SIMD_PATHS[simd].label;
  registerAddon(NAME, addon, { instructionSet });
  setInterval(() => addon.trim(), TRIM_INTERVAL_MS).unref();
  return { addon, instructionSet };
}

/** Switches to the native CPU backend. Unless prebuilt kernels are installed, the first call on a machine compiles them. */
export async function useNative(options: NativeOptions = {}): Promise<BackendInfo> {
  refuseUnknownOptions(options, ['threads'], 'useNative');
  const threads = chooseThreads(options.threads ?? threadsInUse);
  starting ??= start().catch((error) => {
    starting = undefined;
    throw error;
  });
  const { addon, instructionSet } = await starting;
  addon.setThreads(threads);
  threadsInUse = threads;
  if (tf.getBackend() !== NAME) await tf.setBackend(NAME);
  return { name: NAME, device: `${describeThreads(threads)}, ${instructionSet}`, hardwareGpu: false };
}
