import type { Constraint, Place } from '@entropy-moe/constraints';
import { BYTE_OFFSET, EOS } from '@entropy-moe/core';
import type { BltConfig } from '../config.js';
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

/** By constraint, for the labels that it was last used with. */
const strayChoices = new WeakMap<Constraint, { labels: string[]; stray: string[] }>();

/** A misspelt choice would otherwise just never be chosen. */
export function choiceWarnings({ template }: BltConfig, constraint?: Constraint): string[] {
  if (template?.spelling?.kind !== 'labels' || !constraint?.choices) return [];
  const { labels } = template.spelling;
  if (strayChoices.get(constraint)?.labels !== labels) {
    const known = new Set(labels);
    strayChoices.set(constraint, { labels, stray: constraint.choices.filter((choice) => !known.has(choice)) });
  }
  const { stray = [] } = strayChoices.get(constraint) ?? {};
  if (stray.length === 0) return [];
  const others = stray.length > 1 ? ` and ${stray.length - 1} more` : '';
  return [
    `Choices that are not among the model's labels can never be its answer: ${JSON.stringify(stray[0])}${others}.`,
  ];
}
