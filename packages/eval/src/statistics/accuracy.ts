import { InputError } from '@entropy-moe/core';

/** The difference between two models' accuracy on the same rows, with McNemar's test. */
export interface PairedAccuracy {
  /** The first model's accuracy minus the second's, as a share of the rows. */
  difference: number;
  /** The 95% interval of Agresti and Min (2005), which keeps a width when no row is discordant. */
  interval: [number, number];
  /** Rows that only the first model got right. */
  firstOnly: number;
  secondOnly: number;
  /** Exact two-sided McNemar test. */
  p: number;
}

const Z_95 = 1.959963984540054;

/** The exact two-sided p-value for two counts of discordant rows. */
export function mcNemar(firstOnly: number, secondOnly: number): number {
  if (![firstOnly, secondOnly].every((count) => Number.isInteger(count) && count >= 0)) {
    throw new InputError('Discordant counts must be whole numbers of 0 or more.');
  }
  const total = firstOnly + secondOnly;
  const fewer = Math.min(firstOnly, secondOnly);
  // 2^-total underflows past 1,074 rows, so the largest term stays a logarithm and the others are relative to it.
  let logLargest = -total * Math.LN2;
  for (let k = 1; k <= fewer; k++) logLargest += Math.log((total - k + 1) / k);
  let tail = 1;
  for (let k = fewer, term = 1; k > 0; k--) {
    term *= k / (total - k + 1);
    tail += term;
  }
  return Math.min(1, Math.exp(Math.LN2 + logLargest + Math.log(tail)));
}

/** Holm's step-down correction. The adjusted p-values come back in the order given. */
export function holm(pValues: number[]): number[] {
  if (!pValues.every((p) => p >= 0 && p <= 1)) throw new InputError('Every p-value must be from 0 to 1.');
  const adjusted = [...pValues];
  let floor = 0;
  for (const [rank, i] of [...pValues.keys()].sort((a, b) => pValues[a] - pValues[b]).entries()) {
    floor = Math.max(floor, Math.min(1, (pValues.length - rank) * pValues[i]));
    adjusted[i] = floor;
  }
  return adjusted;
}

/** Compares two models by which of the same rows each got right. */
export function pairedAccuracy(first: boolean[], second: boolean[]): PairedAccuracy {
  const rows = first.length;
  if (rows === 0 || rows !== second.length) {
    throw new InputError(`A paired test needs the same rows from both models, not ${rows} and ${second.length}.`);
  }
  const firstOnly = first.filter((right, i) => right && !second[i]).length;
  const secondOnly = second.filter((right, i) => right && !first[i]).length;
  // Half a row is added to each cell of the 2 x 2 table.
  const padded = rows + 2;
  const centre = (firstOnly - secondOnly) / padded;
  const margin = (Z_95 * Math.sqrt(firstOnly + secondOnly + 1 - padded * centre ** 2)) / padded;
  return {
    difference: (firstOnly - secondOnly) / rows,
    interval: [Math.max(-1, centre - margin), Math.min(1, centre + margin)],
    firstOnly,
    secondOnly,
    p: mcNemar(firstOnly, secondOnly),
  };
}
