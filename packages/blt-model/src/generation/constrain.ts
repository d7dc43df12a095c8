import type { Place } from '@entropy-moe/constraints';
import { BYTE_OFFSET, EOS } from '@entropy-moe/core';
import { logSumExp } from '../spelling/speller.js';

/** Rules out each id after which no match can be finished within `bytesLeft` more bytes. */
export function ruleOut(scores: Float32Array, place: Place, bytesLeft: number): Float32Array {
  const shortest = place.shortestAfter();
  if (place.shortest > 0) scores.fill(Number.NEGATIVE_INFINITY, 0, BYTE_OFFSET);
  for (let byte = 0; byte < shortest.length; byte++) {
    if (shortest[byte] >= bytesLeft) scores[byte + BYTE_OFFSET] = Number.NEGATIVE_INFINITY;
  }
  return scores;
}

/**
 * A model of plain text seldom ends its document, so under `\d+` it would write digits for ever. Where a match may end,
 * EOS therefore stands for all that the model could write next and that is no part of one.
 */
export function withOpenEnd(logProbs: Float32Array, place?: Place): Float32Array {
  if (place?.shortest !== 0) return logProbs;
  const shortest = place.shortestAfter();
  const others = [...logProbs].filter((_, id) => !Number.isFinite(shortest[id - BYTE_OFFSET]));
  return logProbs.with(EOS, Math.min(0, logSumExp(others)));
}
