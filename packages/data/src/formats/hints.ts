// What to tell of a file that is read as one text, but seems to be something else.
import type { BatchOptions } from '../common/options.js';
import { looksLikeFastText } from './lines.js';

/** `records` is the format that the file's start suggests, if any. */
export function hintFor(
  name: string,
  sample: string,
  records: string | undefined,
  options: BatchOptions,
): string | undefined {
  const start = `${name} is read as plain text, but looks like`;
  if (records) return `${start} ${records.toUpperCase()}. To read its records, pass --format ${records}.`;
  if (options.pairs && !options.format) {
    const lines = sample.split('\n', 50).filter((line) => /\S/.test(line));
    if (looksLikeFastText(lines))
      return `${start} fastText's labelled lines. To learn or score the labels, pass --format fasttext.`;
    if (lines.length > 2 && lines.slice(0, -1).every((line) => /^[^\t]+\t[^\t]+$/.test(line))) {
      return `${start} two columns. To read them as prompts and completions, pass --format tsv.`;
    }
  }
  // In source code the mark stands in quotation marks.
  if (options.isSplit || !/(?<!['"`])<\|endoftext\|>/.test(sample)) return undefined;
  return `${name} is read as one document. To cut it at its marks, pass --separator '<|endoftext|>'.`;
}
