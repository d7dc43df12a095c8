import { decode, decodeTurns } from '@entropy-moe/core';
import type { Template } from '../config.js';
import { type ScoredText, textOf } from '../spelling/speller.js';
import { confidenceOf } from './calibration.js';

/** How far a text can be trusted. */
export interface Assessment {
  /** The chance that the answer is exactly right, from 0 to 1. Unless it is `calibrated`, this is its `probability`. */
  confidence: number;
  /** Whether the model was measured on held-out examples. Models of plain text and older ones were not. */
  calibrated: boolean;
  /** The model's own probability of the text and its end, whatever the temperature or the constraint. */
  probability: number;
  /** Only with `best`: different answers, the likeliest first. */
  answers?: { text: string; probability: number }[];
  /** Only if the confidence is under `minConfidence`. The text is then empty. */
  withheld?: true;
}

interface Written {
  ids: number[];
  logProb: number;
  /** False if the limit cut it. */
  hasEnded: boolean;
  answers?: ScoredText[];
}

const probabilityOf = (logProb: number): number => Math.min(1, Math.exp(logProb));

function confidenceIn(template: Template | undefined, prompt: Int32Array, { ids, logProb, hasEnded }: Written): number {
  // An answer that was cut is not the right one.
  if (template && !hasEnded) return 0;
  if (!template?.calibration) return probabilityOf(logProb);
  const asked = decodeTurns(prompt).findLast(({ role }) => role !== 'assistant')?.content ?? decode(prompt);
  const pair = { prompt: textOf(asked), completion: textOf(decode(Int32Array.from(ids))) };
  return confidenceOf(template.calibration, pair, probabilityOf(logProb));
}

export function assess(
  template: Template | undefined,
  prompt: Int32Array,
  written: Written,
  { best, minConfidence = 0 }: { best?: number; minConfidence?: number },
): Assessment {
  const confidence = confidenceIn(template, prompt, written);
  const found = best ? (written.answers ?? []).slice(0, best) : undefined;
  return {
    confidence,
    calibrated: Boolean(template?.calibration),
    probability: probabilityOf(written.logProb),
    ...(found && { answers: found.map(({ text, logProb }) => ({ text, probability: probabilityOf(logProb) })) }),
    ...(confidence < minConfidence && { withheld: true }),
  };
}
