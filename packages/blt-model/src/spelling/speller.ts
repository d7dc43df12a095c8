// The seam for templates that do not write an answer byte by byte. Generation, scoring and training all go through it.
import type { Random } from '@entropy-moe/core';
import type { BltModel } from '../model.js';

/** Ids with the id to predict at each position; PAD where there is none. */
export interface SpelledRow {
  ids: Int32Array;
  targets: Int32Array;
}

/** Changes to a row that keep a model from learning its examples by heart. At a `strength` of 0 there are none. */
export interface Augmentation {
  strength: number;
  random: Random;
}

export interface ScoredText {
  text: string;
  logProb: number;
}

/** How examples become ids, and how an answer is found. */
export interface Speller {
  /** The rows that teach an example. There are none if the template cannot give that answer. */
  rows(prompt: string, answer: string, augmentation?: Augmentation): SpelledRow[];
  /** At least one answer, all different, the likeliest first. */
  answers(model: BltModel, prompt: string, signal?: AbortSignal): Promise<ScoredText[]>;
  /** The log-probability of each answer; minus infinity for one that the template cannot give. */
  score(model: BltModel, prompt: string, answers: string[]): Promise<number[]>;
}

export const likeliestFirst = (a: { logProb: number }, b: { logProb: number }): number => b.logProb - a.logProb;

export function logSumExp(values: number[]): number {
  const peak = values.reduce((most, value) => Math.max(most, value), Number.NEGATIVE_INFINITY);
  return Number.isFinite(peak) ? peak + Math.log(values.reduce((sum, value) => sum + Math.exp(value - peak), 0)) : peak;
}
