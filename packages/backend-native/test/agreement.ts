import { expect } from 'vitest';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';

type Results = { values: ArrayLike<number> }[];

/** The tolerance of the contract suite. */
export function expectClose(actual: Results, expected: Results, name = '') {
  expect(actual.length).toBe(expected.length);
  expected.forEach(({ values }, i) => {
    const limit = 2e-5 * Math.max(1, maxMagnitude(values));
    expect(maxDifference(actual[i].values, values), `${name} result ${i}`).toBeLessThan(limit);
  });
}

export function expectSameBits(actual: Results, expected: Results, name = '') {
  const bytes = (results: Results) =>
    Buffer.concat(results.map(({ values }) => new Uint8Array(Float32Array.from(values).buffer)));
  expect(bytes(actual).equals(bytes(expected)), name).toBe(true);
}
