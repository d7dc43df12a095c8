import { useCuda } from '@entropy-moe/backend-cuda';
import { useNative } from '@entropy-moe/backend-native';
import { useWasm } from '@entropy-moe/backend-wasm/node';
import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { useCpu } from '@entropy-moe/tensor';
import { beforeEach, describe } from 'vitest';

const starters = {
  cpu: useCpu,
  native: useNative,
  wasm: useWasm,
  webgpu: useWebGpu,
  cuda: useCuda,
};

const wanted = process.env.ENTROPY_MOE_TEST_BACKENDS?.split(',') ?? Object.keys(starters);

/** Runs a suite on every backend. One that cannot start here is skipped visibly, except in CI, where it fails. */
export function eachBackend(suite: (name: string, use: () => Promise<unknown>) => void) {
  describe.each(wanted)('%s', (name) => {
    beforeEach(async ({ skip }) => {
      await starters[name]().catch((error) => {
        if (process.env.CI) throw error;
        skip(error.message);
      });
    });
    suite(name, starters[name]);
  });
}

/** Runs `visit` with each other backend active. Outside CI, those that cannot start are left to their own skipped tests. */
export async function eachOtherBackend(name: string, visit: (other: string) => Promise<void>) {
  for (const other of wanted.filter((candidate) => candidate !== name)) {
    const started = await starters[other]().catch((error) => {
      if (process.env.CI) throw error;
    });
    if (started) await visit(other);
  }
}
