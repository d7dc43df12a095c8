import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { beforeEach } from 'vitest';
import { buildAddon } from '../../packages/backend-native/src/build.js';
import { chooseSimd } from '../../packages/backend-native/src/simd.js';

const hasNative = await buildAddon(chooseSimd()).then(
  () => true,
  (error) => {
    if (process.env.CI) throw error;
    return false;
  },
);

/** The backend for tests that are not about backends: `wasm` on a machine that cannot compile `native`. */
export const TEST_BACKEND: 'native' | 'wasm' = hasNative ? 'native' : 'wasm';

export async function useTestBackend(options: { threads?: number } = {}): Promise<void> {
  await (hasNative ? useNative : useWasm)(options);
}

/** Skips the tests of this file or group where there is no compiler. */
export function needsNative(): void {
  beforeEach(({ skip }) => skip(!hasNative, 'needs a C++ compiler'));
}
