import { Random } from '@entropy-moe/core';
import { fitRoutingScale, partitionAxis, patchFeatures, reachableExperts } from '@entropy-moe/moe-router';
import { expect, test } from 'vitest';

test('the partition and the reachable experts agree with a scan of the axis', () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = new Random(seed);
    const lines = Array.from({ length: 8 }, () => ({ slope: random.normal(), bias: random.normal() }));
    const intervals = partitionAxis(lines, 2, [-3, 4]);
    for (let x = -2.999; x < 4; x += 0.05) {
      const logit = (e) => lines[e].slope * x + lines[e].bias;
      const best = [...lines.keys()].sort((a, b) => logit(b) - logit(a)).slice(0, 2);
      expect(intervals.find(({ to }) => x < to).experts).toEqual(best.sort());
    }
    expect(reachableExperts(lines, 2, [-3, 4])).toEqual([...new Set(intervals.flatMap((i) => i.experts))].sort());
  }
});

test('an expert that wins at one point only is kept; one that always loses a tie is not', () => {
  const lines = [0, 1, -1, 0].map((slope) => ({ slope, bias: 0 }));
  expect(reachableExperts(lines, 1, [-1, 1])).toEqual([0, 1, 2]);
});

test('features are standardised, and the shuffled draw ignores the patch but keeps the distribution', () => {
  const random = new Random(2);
  const entropies = Array.from({ length: 20_000 }, () => 4 * random.uniform() ** 2);
  const facts = { entropies, lengths: entropies.map(() => 1 + random.integer(9)), keys: [...entropies.keys()] };
  const { entropy, length, shuffledEntropy } = patchFeatures(facts, fitRoutingScale(facts));
  const meanProduct = (a, b) => a.reduce((sum, x, i) => sum + x * (b?.[i] ?? 1), 0) / a.length;
  for (const feature of [entropy, length, shuffledEntropy]) {
    expect(meanProduct(feature, null)).toBeCloseTo(0, 1);
    expect(meanProduct(feature, feature)).toBeCloseTo(1, 1);
  }
  expect(Math.abs(meanProduct(entropy, shuffledEntropy))).toBeLessThan(0.03);
});
