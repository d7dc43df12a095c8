import { useWasm } from '@entropy-moe/backend-wasm/node';
import { useCpu } from '@entropy-moe/tensor';
import { expect, test, vi } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { evaluateCase, OP_NAMES, opCase } from '../../../tooling/testing/op-cases.js';

// All other tests get the module with relaxed SIMD.
test('the module for engines without relaxed SIMD computes every op', async () => {
  vi.stubEnv('ENTROPY_MOE_SIMD', 'generic');
  expect((await useWasm()).device).toMatch(/WebAssembly SIMD$/);
  for (const op of OP_NAMES) {
    await useCpu();
    const expected = await evaluateCase(opCase(op, 1));
    await useWasm();
    for (const [i, { values }] of (await evaluateCase(opCase(op, 1))).entries())
      expect(maxDifference(values, expected[i].values), op).toBeLessThanOrEqual(
        2e-5 * Math.max(1, maxMagnitude(values)),
      );
  }
  vi.unstubAllEnvs();
});
