import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { beforeEach } from 'vitest';

/** Starts WebGPU before each test. Without an adapter the tests skip visibly, except in CI, where they fail. */
export function onWebGpu() {
  beforeEach(async ({ skip }) => {
    await useWebGpu().catch((error) => {
      if (process.env.CI) throw error;
      skip(error.message);
    });
  });
}
