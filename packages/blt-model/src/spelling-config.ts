// What a model stores of the `aligned` and `labels` templates.
import * as z from 'zod/mini';

/** Differences between prompts that a classifier may be blind to. */
export const FOLDS = ['form', 'case', 'spaces', 'punctuation'] as const;
/** A kind of difference between prompts that a classifier may ignore. */
export type Fold = (typeof FOLDS)[number];

/** What a model stores of the `labels` template. */
export interface LabelSpelling {
  kind: 'labels';
  /** A label's place in this list is its number, so new ones go at the end. */
  labels: string[];
  ignores: Fold[];
}

/** What became of one character in the examples. The counts are expected values, and need not be whole. */
export interface EditCounts {
  character: string;
  /** How often it gave nothing. */
  skipped: number;
  /** How often each unit was the first of its chunk, and how often a later one. */
  first: [string, number][];
  later: [string, number][];
}

export type Direction = 'forward' | 'backward';

/** What a model stores of the `aligned` template. */
export interface AlignedSpelling {
  kind: 'aligned';
  /** The Unicode form that prompts are brought into. */
  form: 'NFC' | 'NFD' | null;
  /** Answers are written decomposed, and then composed. */
  composes: boolean;
  /** What stands between the units of an answer: nothing between characters, or a space between tokens. */
  separator: '' | ' ';
  /** So many words at the start of a prompt are tags and not text. If negative, they are at its end. */
  tagWords: number;
  /** The characters and tags of prompts, and the units of answers. Places are numbers, so new ones go at the end. */
  symbols: string[];
  units: string[];
  /** The most units that one character may give. */
  longestChunk: number;
  /** How many characters the model sees beyond the current one. */
  lookahead: number;
  /** They are all given again at each character. Otherwise only the farthest is. */
  repeats: boolean;
  /** The whole prompt is given first. */
  preview: boolean;
  /** Answers are searched for in the first, and scored in all. */
  directions: Direction[];
  edits: EditCounts[];
}

/** How a task model turns examples into ids, unless its template is `plain`. */
export type Spelling = AlignedSpelling | LabelSpelling;

/** @internal What the ids can number: 255 labels at each of 256 positions, and symbols and actions of two ids each. */
export const SPELLING_LIMITS = { labels: 255 * 256, symbols: 7000, units: 3500 };

const amount = z.number().check(z.nonnegative());
const counts = z.array(z.tuple([z.string(), amount]));
const distinct = (most: number): z.ZodMiniType<string[]> =>
  z.array(z.string()).check(
    z.maxLength(most),
    z.refine((list) => new Set(list).size === list.length, 'must not hold anything twice'),
  );

export const spellingSchema = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('labels'),
    labels: distinct(SPELLING_LIMITS.labels).check(z.refine(({ length }) => length > 0, 'must not be empty')),
    ignores: z.array(z.enum(FOLDS)),
  }),
  z.strictObject({
    kind: z.literal('aligned'),
    form: z.nullable(z.enum(['NFC', 'NFD'])),
    composes: z.boolean(),
    separator: z.enum(['', ' ']),
    tagWords: z.int(),
    symbols: distinct(SPELLING_LIMITS.symbols),
    units: distinct(SPELLING_LIMITS.units),
    longestChunk: z.int().check(z.positive(), z.maximum(65_536)),
    lookahead: z.int().check(z.nonnegative(), z.maximum(64)),
    repeats: z.boolean(),
    preview: z.boolean(),
    directions: z.array(z.enum(['forward', 'backward'])).check(z.minLength(1), z.maxLength(2)),
    edits: z.array(z.strictObject({ character: z.string(), skipped: amount, first: counts, later: counts })),
  }),
]);
