// What `generate` and `eval` say on standard error about prompts and answers.
import type { BltModel, Completion, GenerateOptions } from '@entropy-moe/blt-model';
import { note, withCommas } from './output.js';

export const warn = (sentence: string): void => note(`warning: ${sentence}`);

/** Empty, or one. A plain text is expected to stop at the limit, so only an answer is said to be cut. */
export function cutWarnings(
  { config }: BltModel,
  { finishReason, bytes, withheld }: Completion,
  { stopAtEos }: GenerateOptions,
): string[] {
  if (finishReason !== 'length' || withheld || !config.template || stopAtEos === false) return [];
  return [
    `The answer was cut after ${withCommas(bytes.length)} bytes, before the model ended it. Raise --max-bytes for more.`,
  ];
}

/** One warning for something that may hold for many rows: the first of them, and how many more there are. */
export class Tally {
  private first?: string;
  private count = 0;

  /** A row without `sentences` is not counted. */
  add(place: string, sentences: string[]): void {
    if (sentences.length === 0) return;
    this.first ??= `${place}: ${sentences.join(' ')}`;
    this.count++;
  }

  /** Empty, or one. */
  get warnings(): string[] {
    const others = this.count > 1 ? ` The same goes for ${withCommas(this.count - 1)} more.` : '';
    return this.first === undefined ? [] : [this.first + others];
  }
}
