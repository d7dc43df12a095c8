// What the suite needs from where it runs. In Chromium, in-browser.ts takes its place.
import { openAsBlob } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { useCuda } from '@entropy-moe/backend-cuda';
import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { useCpu } from '@entropy-moe/tensor';

export const starters = { cpu: useCpu, native: useNative, wasm: useWasm, webgpu: useWebGpu, cuda: useCuda };
/** Those that `npm test` runs the suites on. The slow tests take the others. */
export const quick = ['native', 'wasm'];
export const wanted = process.env.ENTROPY_MOE_TEST_BACKENDS?.split(',') ?? Object.keys(starters);
export const mayBeAbsent = !process.env.CI;

export const fixture = (path: string) =>
  openAsBlob(fileURLToPath(new URL(`../../../fixtures/${path}`, import.meta.url)));
