import { InputError } from '@entropy-moe/core';

/** How one figure varies between training seeds. */
export interface SeedSpread {
  mean: number;
  min: number;
  max: number;
  /** The sample standard deviation; null for one seed. */
  std: number | null;
  /** Student's 95% interval for the mean; null for one seed. */
  interval: [number, number] | null;
}

/** P(|T| < √degrees · tan(angle)) for Student's T, by the finite series for whole degrees of freedom. */
function studentMass(angle: number, degrees: number): number {
  const odd = degrees % 2;
  let sum = 0;
  for (let power = odd, term = odd ? Math.cos(angle) : 1; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}

function student95(degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  for (let i = 0; i < 60; i++) {
    const middle = (low + high) / 2;
    if (studentMass(middle, degrees) < 0.95) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** Summarises one value per seed. */
export function seedSpread(values: number[]): SeedSpread {
  const count = values.length;
  if (count === 0) throw new InputError('A spread needs at least one value.');
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  const range = { mean, min: Math.min(...values), max: Math.max(...values) };
  if (count === 1) return { ...range, std: null, interval: null };
  const std = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1));
  const margin = (student95(count - 1) * std) / Math.sqrt(count);
  return { ...range, std, interval: [mean - margin, mean + margin] };
}
