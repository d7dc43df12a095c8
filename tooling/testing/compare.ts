/** The largest absolute difference; Infinity if the lengths differ or a value is NaN. */
export function maxDifference(actual: ArrayLike<number>, expected: ArrayLike<number>): number {
  let worst = actual.length === expected.length ? 0 : Number.NaN;
  for (let i = 0; i < expected.length; i++) worst = Math.max(worst, Math.abs(actual[i] - expected[i]));
  return Number.isNaN(worst) ? Number.POSITIVE_INFINITY : worst;
}

export function maxMagnitude(values: ArrayLike<number>): number {
  return maxDifference(values, new Float32Array(values.length));
}
