// Which examples are trained on, which are held out, and which are left out.
import type { Spelling, Template } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { IdStream } from '../../batches/stream.js';
import { counted } from '../../settings/numbers.js';
import { exampleHashesOf } from './continued.js';
import { largest, type Surveyed, survey } from './survey.js';

/** Attention spans a whole example, so its time grows with the square of the length. Beyond this, a step takes seconds. */
export const LONGEST_ADVISED = 16_384;

/** Enough to know an exact-match rate to about one point. */
const MOST_HELD_OUT = 2000;

/**
 * Draws a tenth of the examples by their hashes, so the draw is random and yet the same for any order of the file.
 * Examples with the same prompt stay together, unless the prompts are too few for that.
 */
function drawHeldOut(examples: Surveyed[], mostBytes: number): Surveyed[] {
  const wanted = Math.min(MOST_HELD_OUT, Math.ceil(examples.length / 10));
  for (const key of ['promptKey', 'key'] as const) {
    const sorted = examples.toSorted((a, b) => a[key] - b[key]);
    const drawn: Surveyed[] = [];
    for (
      let from = 0, to = 1, bytes = 0;
      from < sorted.length && drawn.length < wanted && bytes < mostBytes;
      from = to++
    ) {
      while (sorted[to]?.[key] === sorted[from][key]) to++;
      if (to - from > wanted) continue;
      for (const example of sorted.slice(from, to)) bytes += drawn[drawn.push(example) - 1].length;
    }
    if (drawn.length > 0) return drawn;
  }
  return examples.slice(0, wanted);
}

/** What to do about examples that are longer than the context. */
export function adviceOnLength(tooLong: Surveyed[]): string {
  const feasible = tooLong.filter(({ length }) => length <= LONGEST_ADVISED);
  const raise = `add --set contextBytes=${largest(feasible, 'length')}.`;
  if (feasible.length === tooLong.length) return `To train on all of them, ${raise}`;
  const shorten = `The longest has ${counted(largest(tooLong, 'length'), 'byte')}. Training on more than ${counted(LONGEST_ADVISED, 'byte')} at once is too slow, so shorten or split such examples.`;
  return feasible.length > 0
    ? `${shorten} To train on the ${counted(feasible.length, 'shorter one')}, ${raise}`
    : shorten;
}

export interface ExampleSplit {
  training: Surveyed[];
  /** Of `val`, if that was given. */
  heldOut: Surveyed[];
  /** Longer than the model's context, and left out. */
  tooLong: Surveyed[];
}

export function splitExamples(
  data: IdStream,
  val: IdStream | undefined,
  contextBytes: number,
  heldOutBytes: number,
): ExampleSplit {
  const all = survey(data);
  const fitting = all.filter(({ length }) => length <= contextBytes);
  const tooLong = all.filter(({ length }) => length > contextBytes);
  if (fitting.length < (val ? 1 : 2)) {
    const remedy =
      tooLong.length > 0
        ? `${tooLong.length} of them ${tooLong.length === 1 ? 'is' : 'are'} longer than ${contextBytes} bytes. ${adviceOnLength(tooLong)}`
        : 'Useful models start at some dozens.';
    throw new InputError(`Too few examples: training needs one${val ? '' : ', and one to hold out'}. ${remedy}`);
  }
  const heldOut = val ? survey(val) : drawHeldOut(fitting, heldOutBytes);
  const drawn = new Set(heldOut);
  return { training: fitting.filter((example) => !drawn.has(example)), heldOut, tooLong };
}

/** A model that goes on from another still knows all that that one has learnt, which is `known`. */
export function templateOf(training: Surveyed[], spelling?: Spelling, known?: Template): Template {
  const [{ system }] = training;
  const lengths = (['longestPrompt', 'longestAnswer'] as const)
    // An older model does not say how long its examples were.
    .filter((measure) => !known || known[measure] !== undefined)
    .map((measure) => [measure, Math.max(largest(training, measure), known?.[measure] ?? 0)]);
  return {
    history: Boolean(known?.history) || training.some(({ hasHistory }) => hasHistory),
    system: Boolean(known?.system) || training.some((example) => example.system !== null),
    defaultSystem: training.every((example) => example.system === system) ? system : null,
    ...Object.fromEntries(lengths),
    ...(spelling && { spelling }),
    exampleHashes: exampleHashesOf(training),
  };
}
