import { InputError, quantile, Random, refuseUnknownOptions } from '@entropy-moe/core';
import type { ScoredBatch } from '../scores/bits-per-byte.js';

/** The options of `pairedBootstrap`. */
export interface BootstrapOptions {
  /** 10,000 unless given. */
  replicates?: number;
  seed?: number;
  /** How many comparisons are read together. `corrected` holds for all of them at once; 1 unless given. */
  familySize?: number;
}

/** The difference between two models' loss on the same batches, with its bootstrap intervals. */
export interface PairedDifference {
  /** The first model's bits per byte minus the second's. */
  difference: number;
  /** The 95% percentile interval. */
  interval: [number, number];
  /** The interval at level 1 - 0.05 / familySize (Bonferroni). */
  corrected: [number, number];
}

/** @internal Joins neighbours so that at most `count` batches remain. Longer batches depend less on each other. */
export function mergeBatches(batches: ScoredBatch[], count: number): ScoredBatch[] {
  const merged = Array.from({ length: Math.min(count, batches.length) }, () => ({ nats: 0, bytes: 0 }));
  batches.forEach(({ nats, bytes }, i) => {
    const into = merged[Math.floor((i * merged.length) / batches.length)];
    into.nats += nats;
    into.bytes += bytes;
  });
  return merged;
}

/**
 * Compares two models that scored the same batches. Each replicate draws batches with replacement, the same ones for
 * both models, and divides the summed difference in loss by the summed bytes. It covers the choice of held-out text,
 * not the randomness of training.
 */
export function pairedBootstrap(
  first: ScoredBatch[],
  second: ScoredBatch[],
  options: BootstrapOptions = {},
): PairedDifference {
  refuseUnknownOptions(options, ['replicates', 'seed', 'familySize'], 'pairedBootstrap');
  const { replicates = 10_000, seed = 0, familySize = 1 } = options;
  const count = first.length;
  if (count !== second.length || first.some(({ bytes }, i) => bytes !== second[i].bytes)) {
    throw new InputError('The two models scored different batches. Score both on the same text with one batch size.');
  }
  if (count < 2) throw new InputError('A bootstrap needs at least two batches. Score more text or smaller batches.');
  if (![replicates, familySize].every((value) => Number.isInteger(value) && value > 0)) {
    throw new InputError('replicates and familySize must be whole numbers above 0.');
  }
  const bits = Float64Array.from(first, ({ nats }, i) => (nats - second[i].nats) / Math.LN2);
  const bytes = Float64Array.from(first, (batch) => batch.bytes);
  if (!bits.every(Number.isFinite) || !bytes.every((size) => size > 0)) {
    throw new InputError('Every batch needs a finite loss and at least one byte.');
  }
  const ratio = (pick: (i: number) => number): number => {
    let bitSum = 0;
    let byteSum = 0;
    for (let i = 0; i < count; i++) {
      const batch = pick(i);
      bitSum += bits[batch];
      byteSum += bytes[batch];
    }
    return bitSum / byteSum;
  };
  const random = new Random(seed, 'bootstrap');
  const draw = (): number => random.integer(count);
  const ratios = Float64Array.from({ length: replicates }, () => ratio(draw)).sort();
  const central = (alpha: number): [number, number] => [quantile(ratios, alpha / 2), quantile(ratios, 1 - alpha / 2)];
  return { difference: ratio((i) => i), interval: central(0.05), corrected: central(0.05 / familySize) };
}
