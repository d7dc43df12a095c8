import { encode, Random } from '@entropy-moe/core';
import { calibrateThreshold, cutPatches, meanPatchLength, patchingConfig } from '@entropy-moe/patcher';
import { expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';

const sequence = { ids: encode('ab, cd '), entropies: Float32Array.of(3.39, 2.17, 0.04, 0.1, 1.52, 0.05, 0.3, 1.9) };

test.each([
  [{}, [1, 1, 3, 3], true],
  [{ threshold: 2 }, [1, 1, 6], false],
  [{ threshold: Math.fround(1.9) }, [1, 1, 6], false],
  [{ threshold: 9, maxPatchLength: 3 }, [1, 3, 3, 1], false],
  [{ maxPatchLength: 2 }, [1, 1, 2, 1, 2, 1], true],
  [{ rule: 'monotonic', threshold: 0.2 }, [1, 1, 3, 2, 1], true],
  [{ threshold: 0, minimumRise: 1.5 }, [1, 1, 6], true],
  [{ threshold: 0, minimumRise: -9 }, [1, 1, 2, 1, 1, 1, 1], true],
  [{ rule: 'stride', stride: 3 }, [1, 3, 3, 1], false],
  [{ rule: 'space' }, [1, 3, 4], true],
])('%j cuts %j', (config, lengths, lastIsFinished) => {
  expect(cutPatches(sequence, patchingConfig(config))).toMatchObject({ lengths, lastIsFinished });
});

test("patch entropy is the mean over the patch's own positions", () => {
  expect(maxDifference(cutPatches(sequence, patchingConfig()).entropies, [3.39, 2.17, 1.66 / 3, 0.75])).toBeLessThan(
    1e-6,
  );
});

test.each([{}, { rule: 'monotonic' }, { maxPatchLength: 8 }])('calibration reaches the target with %j', (config) => {
  const random = new Random(1);
  const sample = [{ ids: new Int32Array(9000), entropies: new Float32Array(9000).map(() => 5 * random.uniform()) }];
  for (const target of [2, 4.5, 6]) {
    expect(meanPatchLength(sample, calibrateThreshold(sample, patchingConfig(config), target))).toBeCloseTo(target, 1);
  }
});
