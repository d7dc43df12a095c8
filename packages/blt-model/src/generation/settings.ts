// What the decoding loop is told, and which of it cannot go together.
import type { Constraint } from '@entropy-moe/constraints';
import { InputError, type Random } from '@entropy-moe/core';
import type { BltConfig } from '../config.js';
import { spellerOf } from '../spelling/of-template.js';
import type { Sampling } from './sampling.js';

/**
 * Changes the scores [V] of the next id in place, before temperature and cuts; minus infinity rules an id out. They
 * start as log-probabilities. `generated` lists the ids so far, and is the same array at every step of one text.
 */
export type LogitProcessor = (logits: Float32Array, generated: readonly number[]) => void;

/** All that the decoding loop needs, with no defaults. */
export interface DecodeSettings {
  /** The id that ends a text counts as one, except under a constraint. */
  maxBytes: number;
  sampling: Sampling;
  random: Random;
  /** The text ends before the first of these. */
  stops?: readonly Int32Array[];
  logitProcessors?: readonly LogitProcessor[];
  /** Once it aborts, the loop throws its reason. */
  signal?: AbortSignal;
  /** First yield the prompt's own ids, from the second on. */
  scorePrompt?: boolean;
  /** The text matches it, and ends within `maxBytes`. */
  constraint?: Constraint;
  /** Search for so many different answers, and write the likeliest. */
  best?: number;
  /** Yield nothing of a text before its end, and nothing at all if its confidence is lower. */
  minConfidence?: number;
  /** @internal The caller is in no hurry for the ids, and reads no `logProbs`, which may then be overwritten. */
  idsOnly?: boolean;
}

function refuseIf(holds: unknown, problem: string): void {
  if (holds) throw new InputError(problem);
}

/** @internal Throws an `InputError` if the settings cannot all be kept. */
export function checkSettings({ template }: BltConfig, settings: Omit<DecodeSettings, 'random'>): void {
  const { constraint, best, maxBytes, sampling, stops, logitProcessors } = settings;
  if (best) {
    const sampled = sampling.temperature > 0 || sampling.topK > 0 || sampling.topP < 1;
    refuseIf(sampled, 'The best answers are searched for, not sampled, so they take no temperature, top-k or top-p.');
    refuseIf(logitProcessors?.length, 'The search for the best answers takes no logit processors. Use a constraint.');
  }
  if (!constraint) return;
  const { shortest } = constraint.start;
  refuseIf(
    shortest > maxBytes,
    `The shortest text of the required form has ${shortest} bytes, and the limit is ${maxBytes}. Raise the limit.`,
  );
  refuseIf(stops?.length, 'A stop string could cut a text short of its required form. Use one or the other.');
  refuseIf(!sampling.stopAtEos, 'A text of a required form must end, so its end cannot be ignored.');
  if (template?.spelling) spellerOf(template.spelling).check?.(constraint, maxBytes);
}
