import { BYTE_OFFSET, EOS, InputError, type Random } from '@entropy-moe/core';

export interface Sampling {
  /** 0 always takes the likeliest id. */
  temperature: number;
  /** Keep only this many ids; 0 keeps all. */
  topK: number;
  /** Keep the fewest ids whose probabilities reach this sum. */
  topP: number;
  stopAtEos: boolean;
}

export function logSoftmax(logits: Float32Array): Float32Array {
  let peak = Number.NEGATIVE_INFINITY;
  for (const logit of logits) peak = Math.max(peak, logit);
  let total = 0;
  for (const logit of logits) total += Math.exp(logit - peak);
  const shift = peak + Math.log(total);
  return logits.map((logit) => logit - shift);
}

/** Draws the next id among the bytes, and EOS if that may end the text. */
export function sampleId(
  logits: Float32Array,
  { temperature, topK, topP, stopAtEos }: Sampling,
  random: Random,
): number {
  const ids: number[] = stopAtEos ? [EOS] : [];
  for (let id = BYTE_OFFSET; id < logits.length; id++) ids.push(id);
  const best = ids.reduce((a, b) => (logits[b] > logits[a] ? b : a));
  if (!Number.isFinite(logits[best]) || logits.some(Number.isNaN)) {
    throw new InputError(
      "The model's logits are NaN or infinite, so no byte can be chosen. " +
        'Its weights are damaged, or its training diverged: train again with a lower rate.',
    );
  }
  if (temperature === 0) return best;
  if (topK > 0 || topP < 1) ids.sort((a, b) => logits[b] - logits[a]);
  if (topK > 0) ids.length = Math.min(ids.length, topK);
  let total = 0;
  const sums = ids.map((id) => {
    total += Math.exp((logits[id] - logits[best]) / temperature);
    return total;
  });
  const target = random.uniform() * (sums.find((sum) => sum >= topP * total) ?? total);
  return ids[sums.findIndex((sum) => sum > target)] ?? best;
}
