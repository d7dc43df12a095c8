// Formats in which each line is a record.
import { LIMITS, tooLarge } from '../common/limits.js';
import type { BatchOptions, PlacedRecord, Splitter } from '../common/options.js';
import { namesFields } from '../pairs/layouts.js';

/** Gives what `parse` makes of each line, without its line break. Undefined is no record. */
export function lineSplitter(
  name: string,
  parse: (line: string) => unknown = (line) => line,
): Splitter<PlacedRecord[]> {
  let pending = '';
  let count = 0;
  const recordsOf = (lines: string[]): PlacedRecord[] =>
    lines
      .map((line) => ({ value: parse(line), place: `${name}, line ${++count}` }))
      .filter(({ value }) => value !== undefined);
  return {
    push(chunk: string): PlacedRecord[] {
      const lines = chunk.split('\n');
      lines[0] = pending + lines[0];
      pending = lines.pop() ?? '';
      if (pending.length > LIMITS.record) {
        throw tooLarge(`${name}, line ${count + 1}`, 'the line', LIMITS.record, 'Check that it is the right file.');
      }
      return recordsOf(lines);
    },
    end: (): PlacedRecord[] => recordsOf(pending === '' ? [] : [pending]),
  };
}

const FASTTEXT_LABEL = /(?:^|\s)__label__(\S+)/g;

/** fastText's labelled lines. Several labels are joined by spaces, which no label holds. */
export function fastTextSplitter(name: string, { pairs }: BatchOptions): Splitter {
  const isPair = pairs !== undefined && !namesFields(pairs) && pairs.textField === undefined;
  return lineSplitter(name, (line) => {
    if (!/\S/.test(line)) return undefined;
    const label = Array.from(line.matchAll(FASTTEXT_LABEL), (match) => match[1]).join(' ');
    const text = line.replace(FASTTEXT_LABEL, '').trim();
    return isPair ? { prompt: text, completion: label } : { text, label };
  });
}

export function looksLikeFastText(lines: string[]): boolean {
  const labelled = lines.filter((line) => /^\s*__label__\S|\s__label__\S+\s*$/.test(line));
  return labelled.length > lines.length / 2;
}
