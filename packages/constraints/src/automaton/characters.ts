// Sets of characters, and their UTF-8. A set is a list of ranges of code points, in ascending order, with both ends included.
import { type Fragment, once } from './fragments.js';

export type Range = readonly [number, number];
export type CharacterSet = readonly Range[];

const LAST = 0x10ffff;
/** Surrogates are no characters, and have no UTF-8. */
export const ALL_CHARACTERS: CharacterSet = [
  [0, 0xd7ff],
  [0xe000, LAST],
];

export function union(ranges: readonly Range[]): CharacterSet {
  const merged: [number, number][] = [];
  for (const [low, high] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

export const complement = (set: CharacterSet): CharacterSet =>
  [...set, [LAST + 1]]
    .map(([low], i): Range => [i === 0 ? 0 : set[i - 1][1] + 1, low - 1])
    .filter(([low, high]) => low <= high);

export const within = (set: CharacterSet, [from, to]: Range): CharacterSet =>
  set
    .filter(([low, high]) => low <= to && high >= from)
    .map(([low, high]) => [Math.max(low, from), Math.min(high, to)]);

const escapes = new Map<string, CharacterSet>();
let everyCharacter: string[] | undefined;
const BLOCK = 0x800;

/** What an escape such as `\s` or `\p{Greek}` stands for, by the Unicode tables of the JavaScript engine. */
export function setOfEscape(source: string): CharacterSet {
  if (escapes.has(source)) return escapes.get(source) as CharacterSet;
  everyCharacter ??= ALL_CHARACTERS.flatMap(([low, high]) =>
    Array.from({ length: (high + 1 - low) / BLOCK }, (_, block) =>
      String.fromCodePoint(...new Uint32Array(BLOCK).map((_, i) => low + block * BLOCK + i)),
    ),
  );
  const runs = new RegExp(`${source}+`, 'gu');
  const set = union(
    everyCharacter.flatMap((block) =>
      Array.from(block.matchAll(runs), ([run]): Range => {
        const first = run.codePointAt(0) as number;
        return [first, first + run.length / (first > 0xffff ? 2 : 1) - 1];
      }),
    ),
  );
  escapes.set(source, set);
  return set;
}

/** The code points that a first byte with these high bits begins, and how many bytes follow it. */
const ENCODINGS: { range: Range; bits: number; following: number }[] = [
  { range: [0, 0x7f], bits: 0, following: 0 },
  { range: [0x80, 0x7ff], bits: 0xc0, following: 1 },
  { range: [0x800, 0xd7ff], bits: 0xe0, following: 2 },
  { range: [0xe000, 0xffff], bits: 0xe0, following: 2 },
  { range: [0x10000, LAST], bits: 0xf0, following: 3 },
];
const CONTINUATION = 0x80;

/** One character of a set. */
export const utf8 = (set: CharacterSet): Fragment =>
  once((automaton, next) => {
    const shared = new Map<string, number>();

    /** Each byte that follows holds six bits of a code point, and this one holds the rest. */
    function branch(state: number, values: CharacterSet, bits: number, following: number): number {
      const size = 64 ** following;
      if (following === 0) for (const [low, high] of values) automaton.add(state, bits + low, bits + high, next);
      if (following === 0 || values.length === 0) return state;
      const runs: { low: number; high: number; to: number }[] = [];
      for (let digit = Math.floor(values[0][0] / size); digit * size <= values[values.length - 1][1]; digit++) {
        const block = within(values, [digit * size, (digit + 1) * size - 1]);
        if (block.length === 0) continue;
        const rest = block.map(([low, high]): Range => [low % size, high % size]);
        const key = `${following} ${rest}`;
        const to = shared.get(key) ?? branch(automaton.addState(), rest, CONTINUATION, following - 1);
        shared.set(key, to);
        const run = runs.at(-1);
        if (run?.to === to && run.high === digit - 1) run.high = digit;
        else runs.push({ low: digit, high: digit, to });
      }
      for (const { low, high, to } of runs) automaton.add(state, bits + low, bits + high, to);
      return state;
    }

    const start = automaton.addState();
    for (const { range, bits, following } of ENCODINGS) branch(start, within(set, range), bits, following);
    return start;
  });
