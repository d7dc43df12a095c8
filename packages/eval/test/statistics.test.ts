// Reference values come from SciPy: stats.binomtest, stats.t.ppf and stats.bootstrap (paired, 100,000 resamples).
import { holm, mcNemar, mergeBatches, pairedAccuracy, pairedBootstrap, seedSpread } from '@entropy-moe/eval';
import { describe, expect, it } from 'vitest';

describe('McNemar and Holm', () => {
  it("give the paper's adjusted values from its discordant counts", () => {
    const firstOnly = [43, 47, 46, 288, 275, 311];
    const secondOnly = [37, 38, 36, 172, 182, 190];
    const adjusted = holm(firstOnly.map((count, i) => mcNemar(count, secondOnly[i])));
    expect(adjusted.slice(0, 3).map((p) => p.toFixed(4))).toEqual(['0.9609', '0.9609', '0.9609']);
    expect(adjusted.slice(3).map((p) => p.toExponential(2))).toEqual(['4.24e-7', '6.31e-5', '4.24e-7']);
  });

  it.each([
    [0, 0, 1],
    [0, 7, 0.015625],
    [43, 37, 0.5764306261883931],
    [2600, 2300, 1.9313493230457016e-5],
    [5000, 5000, 1],
    [900, 100, 1.3403435580012363e-161],
  ])('matches the exact binomial test at %i / %i', (a, b, p) => {
    expect(mcNemar(a, b) / p).toBeCloseTo(1, 9);
    expect(mcNemar(b, a)).toBe(mcNemar(a, b));
  });

  it('keeps order, monotonicity and the cap of 1', () => {
    expect(holm([0.04, 0.01, 0.6, 0.03, 0.7])).toEqual([0.12, 0.05, 1, 0.12, 1]);
    expect(() => holm([Number.NaN])).toThrow(/p-value/);
    expect(() => mcNemar(1.5, 2)).toThrow(/whole numbers/);
  });
});

describe('pairedAccuracy', () => {
  it("gives the paper's HellaSwag interval", () => {
    const rows = Array.from({ length: 10_042 }, (_, i) => i);
    const first = rows.map((i) => i < 288 || i > 5000);
    const second = rows.map((i) => (i >= 288 && i < 460) || i > 5000);
    const result = pairedAccuracy(first, second);
    expect(result).toMatchObject({ firstOnly: 288, secondOnly: 172, difference: 116 / 10_042 });
    // The paper resamples rows, which moves in steps of 0.01 points.
    expect(Math.abs(result.interval[0] - 0.0075)).toBeLessThan(2e-4);
    expect(Math.abs(result.interval[1] - 0.0157)).toBeLessThan(2e-4);
  });

  it('claims no certainty when the models agree on every row', () => {
    const { interval, p } = pairedAccuracy([true, false], [true, false]);
    expect(p).toBe(1);
    expect(interval[1]).toBeGreaterThan(0.4);
    expect(() => pairedAccuracy([true], [])).toThrow(/same rows/);
  });
});

describe('pairedBootstrap', () => {
  // The loss that both models share varies far more than their difference does.
  const second = Array.from({ length: 200 }, (_, i) => ({ bytes: 50 + ((i * 37) % 400), nats: 100 + 90 * (i % 7) }));
  const first = second.map(({ bytes, nats }, i) => ({
    bytes,
    nats: nats + bytes * 0.01 * Math.sin(i * i) + 2e-6 * bytes ** 2,
  }));

  it('resamples a ratio of sums over matched batches', () => {
    const { difference, interval, corrected } = pairedBootstrap(first, second, { familySize: 5, replicates: 50_000 });
    expect(difference).toBeCloseTo(0.0007470102559479404, 12);
    const expected = [-0.00075115, 0.00223832, -0.00122692, 0.00271065];
    for (const [i, end] of [...interval, ...corrected].entries()) expect(end).toBeCloseTo(expected[i], 4);
  });

  it('depends on its seed alone', () => {
    const run = (seed) => pairedBootstrap(first, second, { seed, replicates: 200 });
    expect(run(1)).toEqual(run(1));
    expect(run(1).interval).not.toEqual(run(2).interval);
  });

  it('refuses batches that do not match, or too few', () => {
    expect(() => pairedBootstrap(first, second.toReversed())).toThrow(/different batches/);
    expect(() => pairedBootstrap(first.slice(0, 1), second.slice(0, 1))).toThrow(/two batches/);
  });

  it('merges neighbours without losing any', () => {
    const batches = [1, 2, 3, 4, 5].map((n) => ({ nats: n, bytes: 10 * n }));
    expect(mergeBatches(batches, 2)).toEqual([
      { nats: 6, bytes: 60 },
      { nats: 9, bytes: 90 },
    ]);
    expect(mergeBatches(batches, 9)).toEqual(batches);
  });
});

describe('seedSpread', () => {
  it.each([
    [2, 12.706204736174694],
    [3, 4.302652729749462],
    [4, 3.1824463052837078],
    [5, 2.7764451051977934],
    [10, 2.262157162798205],
    [31, 2.0422724563012378],
  ])("uses Student's t for %i seeds", (count, t) => {
    const { mean, std, interval } = seedSpread(Array.from({ length: count }, (_, i) => i));
    expect(std).toBeCloseTo(Math.sqrt((count * (count + 1)) / 12), 10);
    expect(((interval[1] - mean) * Math.sqrt(count)) / std).toBeCloseTo(t, 9);
  });

  it('gives no spread for one seed', () => {
    expect(seedSpread([2])).toEqual({ mean: 2, min: 2, max: 2, std: null, interval: null });
  });
});
