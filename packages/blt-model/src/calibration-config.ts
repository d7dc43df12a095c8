// What a task model stores to judge its own answers.
import * as z from 'zod/mini';

export type PartKind = 'scripts' | 'characters' | 'words' | 'numbers';

/**
 * What the training prompts were made of. For each kind of part: a Bloom filter of what was seen, in base64, and the share
 * that is expected to be new in a like prompt. It is null where that tells nothing.
 */
export interface Familiar extends Record<PartKind, { filter: string; rate: number } | null> {
  /** Whether some prompt was empty or only spaces. */
  blank: boolean;
}

/** The log-odds that an answer is right are `intercept` plus `slope` times those that the model gives it. */
export interface Calibration {
  /** The held-out answers that it was fitted to. */
  answers: number;
  intercept: number;
  slope: number;
  familiar: Familiar;
}

const seen = z.nullable(
  z.strictObject({ filter: z.base64().check(z.minLength(4)), rate: z.number().check(z.positive(), z.maximum(1)) }),
);

export const calibrationSchema = z.strictObject({
  answers: z.int().check(z.positive()),
  intercept: z.number(),
  slope: z.number().check(z.nonnegative()),
  familiar: z.strictObject({
    blank: z.boolean(),
    scripts: z._default(seen, null),
    characters: seen,
    words: seen,
    numbers: seen,
  }),
});
