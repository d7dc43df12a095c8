// How the `aligned` template takes a prompt and an answer apart, and puts an answer together.
import type { AlignedSpelling } from '../spelling-config.js';
import { PROMPT_END } from './edits.js';

/** @internal */
export type AlignedReading = Pick<AlignedSpelling, 'form' | 'composes' | 'separator' | 'tagWords'>;

/** @internal */
export interface PromptParts {
  /** Each begins with `#`, so that none is taken for a character. */
  tags: string[];
  /** The last is `PROMPT_END`. */
  characters: string[];
}

/** A run of letters and digits, or any other mark but those that only part one tag from the next. */
const TAG = /[\p{L}\p{M}\p{N}]+|[^\s;,|]/gu;

/** @internal A prompt with no word besides those of its tags is all text. */
export function promptParts({ form, tagWords }: AlignedReading, prompt: string): PromptParts {
  const whole = form ? prompt.normalize(form) : prompt;
  // Words take turns with the spaces between them.
  const pieces = tagWords === 0 ? [] : whole.trim().split(/(\s+)/);
  const taken = 2 * Math.abs(tagWords);
  if (pieces.length <= taken) return { tags: [], characters: [...whole, PROMPT_END] };
  const tags = pieces.splice(tagWords > 0 ? 0 : -taken, taken).join('');
  return { tags: (tags.match(TAG) ?? []).map((tag) => `#${tag}`), characters: [...pieces.join(''), PROMPT_END] };
}

/** @internal */
export function answerUnits({ composes, separator }: AlignedReading, answer: string): string[] {
  const text = composes ? answer.normalize('NFD') : answer;
  return separator && text ? text.split(separator) : [...text];
}

export function answerText({ composes, separator }: AlignedReading, units: string[]): string {
  const text = units.join(separator);
  return composes ? text.normalize('NFC') : text;
}
