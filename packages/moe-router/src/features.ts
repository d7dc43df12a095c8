import { VOCAB_SIZE } from '@entropy-moe/core';

/** Constants that normalise router inputs. They are fitted once: statistics of a batch would leak its future. */
export interface RoutingScale {
  entropyMean: number;
  entropyStd: number;
  logLengthMean: number;
  logLengthStd: number;
  /** Evenly spaced quantiles of patch entropy, from which the shuffled control draws. */
  entropyQuantiles: number[];
}

/** What a router may know about P patches besides their hidden states. All of it is causal. */
export interface PatchFeatures {
  /** Normalised patch entropy: H̃ in the paper. */
  entropy: Float32Array;
  /** Normalised logarithm of the patch length. */
  length: Float32Array;
  /** Distributed like `entropy`, but drawn independently of the patch. */
  shuffledEntropy: Float32Array;
  /** Of the patch's bytes. */
  hashes?: ArrayLike<number>;
}

/** The features that are one normalised number for each patch. */
export type ScalarFeature = Exclude<keyof PatchFeatures, 'hashes'>;

/** @internal A patch's hash starts at 0, and takes in its ids one by one. */
export const extendHash = (hash: number, id: number): number => (Math.imul(hash, 263) + id) | 0;

/** What is known of some patches before any layer runs, with one entry for each. */
export interface PatchFacts {
  lengths: ArrayLike<number>;
  /** Mean entropy of each patch, in nats. */
  entropies: ArrayLike<number>;
  /** One whole number per patch that says nothing about its bytes, such as its position. It seeds the shuffled draw. */
  keys: ArrayLike<number>;
  /** From `extendHash`. Only the hash router needs them. */
  hashes?: ArrayLike<number>;
}

/** Used until a scale has been fitted. */
const UNFITTED: RoutingScale = {
  entropyMean: 0,
  entropyStd: 1,
  logLengthMean: 0,
  logLengthStd: 1,
  entropyQuantiles: [0, Math.log(VOCAB_SIZE)],
};

const QUANTILES = 64;

function meanAndStd(values: Float64Array): [number, number] {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const std = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  return [mean, std > 1e-6 ? std : 1];
}

/** Fits the scale to patches of training data. */
export function fitRoutingScale({ lengths, entropies }: Omit<PatchFacts, 'keys'>): RoutingScale {
  const sorted = Float64Array.from(entropies).sort();
  const [entropyMean, entropyStd] = meanAndStd(sorted);
  const [logLengthMean, logLengthStd] = meanAndStd(Float64Array.from(lengths, Math.log));
  const quantile = (i: number): number => sorted[Math.floor(((i + 0.5) / QUANTILES) * sorted.length)];
  const entropyQuantiles = Array.from({ length: QUANTILES }, (_, i) => quantile(i));
  return { entropyMean, entropyStd, logLengthMean, logLengthStd, entropyQuantiles };
}

export function hashKey(key: number): number {
  const a = Math.imul(key ^ (key >>> 16), 0x7feb352d);
  const b = Math.imul(a ^ (a >>> 15), 0x846ca68b);
  return (b ^ (b >>> 16)) >>> 0;
}

/** Normalises patch facts. With a null scale, values pass through unscaled. */
export function patchFeatures(
  { lengths, entropies, keys, hashes }: PatchFacts,
  scale: RoutingScale | null,
): PatchFeatures {
  const { entropyMean, entropyStd, logLengthMean, logLengthStd, entropyQuantiles } = scale ?? UNFITTED;
  const [entropy, length, shuffledEntropy] = [0, 1, 2].map(() => new Float32Array(lengths.length));
  for (let i = 0; i < lengths.length; i++) {
    entropy[i] = (entropies[i] - entropyMean) / entropyStd;
    length[i] = (Math.log(lengths[i]) - logLengthMean) / logLengthStd;
    shuffledEntropy[i] = (entropyQuantiles[hashKey(keys[i]) % entropyQuantiles.length] - entropyMean) / entropyStd;
  }
  return { entropy, length, shuffledEntropy, hashes };
}

/** @internal The least and greatest value that a feature can take, with room for rounding. */
export function featureRange(feature: ScalarFeature, scale: RoutingScale | null): [number, number] {
  const extremes = { lengths: [1, 2 ** 31], entropies: [-1e-4, Math.log(VOCAB_SIZE) + 1e-4], keys: [0, 0] };
  const [low, high] = patchFeatures(extremes, scale)[feature === 'length' ? 'length' : 'entropy'];
  return [low, high];
}
