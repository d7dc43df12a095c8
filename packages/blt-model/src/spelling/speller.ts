// The seam for templates that do not write an answer byte by byte. Generation, scoring and training all go through it.
import type { Constraint } from '@entropy-moe/constraints';
import { END_OF_TURN, encode, type Random, type Text, toBytes } from '@entropy-moe/core';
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

export interface WholeAnswer extends ScoredText {
  /** Those of the text, and then of whatever ends it. */
  ids: ArrayLike<number>;
}

export const textOf = (text: Text): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(toBytes(text));

export const answerIds = (text: string): number[] => [...encode(text, { bos: false }), END_OF_TURN];

export interface AnswerSearch {
  /** How many answers are wanted. There may be more or fewer. */
  count: number;
  /** Every answer matches it, and then has no more than `maxBytes`. */
  constraint?: Constraint;
  maxBytes: number;
  signal?: AbortSignal;
}

export const fits = (text: string, { constraint, maxBytes }: AnswerSearch): boolean =>
  !constraint || (constraint.matches(text) && toBytes(text).length <= maxBytes);

/** How examples become ids, and how an answer is found. */
export interface Speller {
  /** The rows that teach an example. There are none if the template cannot give that answer. */
  rows(prompt: string, answer: string, augmentation?: Augmentation): SpelledRow[];
  /** At least one answer, all different, the likeliest first. */
  answers(model: BltModel, prompt: string, search: AnswerSearch): Promise<WholeAnswer[]>;
  /** Throws an `InputError` if the template has no answer to any prompt that matches within `maxBytes`. */
  check?(constraint: Constraint, maxBytes: number): void;
  /** Sentences for the user about a constraint that passes `check`. */
  warnings?(constraint: Constraint): string[];
  /** The log-probability of each answer; minus infinity for one that the template cannot give. */
  score(model: BltModel, prompt: string, answers: string[]): Promise<number[]>;
}

export const likeliestFirst = (a: { logProb: number }, b: { logProb: number }): number => b.logProb - a.logProb;

export function logSumExp(values: number[]): number {
  const peak = values.reduce((most, value) => Math.max(most, value), Number.NEGATIVE_INFINITY);
  return Number.isFinite(peak) ? peak + Math.log(values.reduce((sum, value) => sum + Math.exp(value - peak), 0)) : peak;
}
