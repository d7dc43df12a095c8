// Prompts in one file and their completions in another, line by line, as data for translation is kept.
import { basename, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { countOf, type Finding, type Notes } from '../common/notes.js';
import type { DataOptions, PlacedRecord } from '../common/options.js';
import { lineSplitter } from '../formats/lines.js';
import { isStandardInput, nameOf, openBytes } from '../io/byte-source.js';
import { decodeText } from '../io/decode.js';
import { findFiles } from '../sources/sources.js';

export const NO_SOURCE: Finding = { say: (count) => `skipped ${countOf(count, 'blank line')} that had a target.` };

export interface LinePair {
  file: string;
  place: string;
  prompt: string;
  completion: string;
}

async function* linesOf(path: string, options: DataOptions, notes: Notes): AsyncGenerator<PlacedRecord> {
  const source = await openBytes(path, options.maxUnpackedBytes);
  try {
    const splitter = lineSplitter(source.name);
    for await (const chunk of decodeText(source, options.encoding, notes)) yield* splitter.push(chunk);
    yield* splitter.end();
  } finally {
    await source.close();
  }
}

/** Blank lines at the end of the longer file do not count. */
export async function* linePairs(
  paths: [string, string],
  options: DataOptions,
  notes: Notes,
): AsyncGenerator<LinePair> {
  const readers = paths.map((path) => linesOf(path, options, notes));
  const counts = [0, 0];
  let isUneven = false;
  try {
    for (;;) {
      const lines: (PlacedRecord | undefined)[] = [(await readers[0].next()).value, (await readers[1].next()).value];
      const [source, target] = lines;
      if (!source && !target) break;
      for (const side of [0, 1]) if (lines[side]) counts[side]++;
      const [prompt, completion] = lines.map((line) => String(line?.value ?? ''));
      if (source && target) yield { file: nameOf(paths[0]), place: source.place, prompt, completion };
      else isUneven ||= /\S/.test(prompt + completion);
    }
  } finally {
    for (const reader of readers) await reader.return(undefined);
  }
  if (!isUneven) return;
  const [sources, targets] = paths.map((path, side) => `${nameOf(path)} has ${countOf(counts[side], 'line')}`);
  throw new InputError(`${sources}, but ${targets}. Each line needs its target on the same line of the other file.`);
}

/** Each file of the sources, with the file of its targets. */
export async function parallelFiles(
  sources: string[],
  options: DataOptions,
  notes: Notes,
): Promise<[string, string][]> {
  const given = [options.targets ?? []].flat();
  if ([...sources, ...given].filter(isStandardInput).length > 1) {
    throw new InputError('Standard input can be read only once. Give the data or its targets as a file.');
  }
  const targets = await findFiles(given, options, notes);
  const targetPaths = new Set(targets.map(({ path }) => resolve(path)));
  const files = (await findFiles(sources, options, notes)).filter(
    ({ path, found }) => !(found && targetPaths.has(resolve(path))),
  );
  if (files.length === targets.length) return files.map(({ path }, i) => [path, targets[i].path]);
  throw new InputError(
    `The data has ${countOf(files.length, 'file')} and its targets have ${targets.length}. ` +
      'Give one file of targets for each file of data, in the same order.',
  );
}

const MOST_COMPARED = 12;
const SOURCE_WORD = /^(src|sources?|inputs?|questions?|prompts?)$/;
const TARGET_WORD = /^(tgt|trg|targets?|outputs?|answers?|labels?|completions?|ref)$/;

/** Notices two text files that are probably the two sides of the same lines. */
export class ParallelHint {
  private readonly lines = new Map<string, number>();

  add(file: string, lines: number): void {
    if (this.lines.has(file) || this.lines.size < MOST_COMPARED)
      this.lines.set(file, (this.lines.get(file) ?? 0) + lines);
  }

  /** Either their names say so, or they have as many lines and their names differ in one word that is no number. */
  sentence(): string | undefined {
    const wordsOf = (file: string): string[] =>
      basename(file)
        .toLowerCase()
        .split(/[^\p{L}\p{N}]+/u);
    for (const [a, linesOfA] of this.lines) {
      for (const [b, linesOfB] of this.lines) {
        const [first, second] = [wordsOf(a), wordsOf(b)];
        const at = first.findIndex((word, i) => word !== second[i]);
        if (at < 0 || first.slice(at + 1).join() !== second.slice(at + 1).join()) continue;
        const [one, other = ''] = [first[at], second[at]];
        const isEven = linesOfA === linesOfB && linesOfA > 2 && !/\d/.test(one + other);
        const isReversed = TARGET_WORD.test(one) || SOURCE_WORD.test(other);
        if (!(SOURCE_WORD.test(one) && TARGET_WORD.test(other)) && (!isEven || isReversed)) continue;
        return `${a} and ${b} are read as two texts. If each line of one answers that line of the other, give ${a} --targets ${b}.`;
      }
    }
    return undefined;
  }
}
