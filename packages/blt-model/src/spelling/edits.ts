// Which part of an answer each character of a prompt gives, by a stochastic edit distance (Ristad and Yianilos, 1998).
// A character is skipped, or gives a chunk: a first unit, any number of later ones, and a stop.
import type { EditCounts } from '../spelling-config.js';

/** @internal The pseudo-character after a prompt's last. Its chunk is what an answer adds at the end. */
export const PROMPT_END = '';

/** @internal The probabilities of one character's edits. */
export interface EditOdds {
  skip: number;
  stop: number;
  /** A factor that each `later` includes, and without which the odds add up to 1. */
  discount: number;
  /** Those of a unit as the first of the chunk, and as a later one. */
  of(unit: string): { first: number; later: number };
}

/** The weight of the guess for a character that has no counts. */
const PRIOR = 0.1;
/** Later units are discouraged inside a prompt, so that a suffix goes to its end whole, and not in bits to its letters. */
const INSERTION_FACTOR = 0.1;
/** How far an alignment may stray from the diagonal, besides the difference in length. */
const SLACK = 12;
const MOST_CELLS = 2 ** 26;
/** Equally likely alignments, as of a doubled letter, must be told apart by a rule and not by rounding. */
const TIE = 1e-9;

const total = (counts: Iterable<[string, number]>): number => [...counts].reduce((sum, [, count]) => sum + count, 0);

/** @internal Gives the odds of any character. Where counts are few, it is as likely to be copied as to give something else. */
export function editOdds(edits: EditCounts[]): (character: string) => EditOdds {
  const byCharacter = new Map(edits.map((counts) => [counts.character, counts]));
  const overall = new Map<string, number>();
  for (const [unit, count] of edits.flatMap(({ first, later }) => [...first, ...later])) {
    overall.set(unit, (overall.get(unit) ?? 0) + count);
  }
  const units = total(overall) + 1;
  const made = new Map<string, EditOdds>();

  function make(character: string): EditOdds {
    const counts = byCharacter.get(character);
    const [first, later] = [new Map(counts?.first), new Map(counts?.later)];
    const [chunks, skipped] = [total(first), counts?.skipped ?? 0];
    const [seen, steps] = [chunks + skipped + 2 * PRIOR, chunks + total(later) + 2 * PRIOR];
    const guess = (unit: string): number =>
      (PRIOR * ((overall.get(unit) ?? 0.5) / units + Number(unit === character))) / 2;
    const discount = character === PROMPT_END ? 1 : INSERTION_FACTOR;
    const byUnit = new Map<string, ReturnType<EditOdds['of']>>();
    const odds: EditOdds = {
      skip: (skipped + PRIOR) / seen,
      stop: (chunks + PRIOR) / steps,
      discount,
      of(unit) {
        let both = byUnit.get(unit);
        if (both) return both;
        both = {
          first: ((first.get(unit) ?? 0) + guess(unit)) / seen,
          later: (discount * ((later.get(unit) ?? 0) + guess(unit))) / steps,
        };
        if (overall.has(unit)) byUnit.set(unit, both);
        return both;
      },
    };
    if (counts) made.set(character, odds);
    return odds;
  }
  return (character) => made.get(character) ?? make(character);
}

/**
 * @internal The cells near the diagonal of the table of `n` characters by `m` units. Row i has those from `from(i)` to
 * `to(i)`, and cell j of it is stored at `base(i) + j`. Beyond its ends, a row has spare cells as far as its neighbours reach.
 */
export function bandOf(
  n: number,
  m: number,
): Record<'from' | 'to' | 'base', (i: number) => number> & { cells: number } {
  const reach = SLACK + Math.abs(n - m);
  const spare = Math.ceil(m / n) + 1;
  const width = Math.min(m + 1, 2 * reach + 1) + 2 * spare;
  const from = (i: number): number => Math.max(0, Math.round((i * m) / n) - reach);
  const to = (i: number): number => Math.min(m, Math.round((i * m) / n) + reach);
  return { from, to, base: (i) => i * width + spare - from(i), cells: (n + 1) * width };
}

const [ENDS_CHUNK, IS_LATER] = [1, 2];

/** @internal The likeliest chunk for each character, the last of which is `PROMPT_END`. Undefined if the table is too large. */
export function align(
  oddsOf: (character: string) => EditOdds,
  characters: string[],
  units: string[],
): string[][] | undefined {
  const [n, m] = [characters.length, units.length];
  const { from, to, base, cells } = bandOf(n, m);
  if (cells > MOST_CELLS) return undefined;
  const moves = new Uint8Array(cells);
  // The log-probabilities of the best ways to the cells of the row before, and of this one.
  let [above, best] = [0, 1].map(() => new Array<number>(m + 1).fill(Number.NEGATIVE_INFINITY));
  above[0] = 0;
  for (let i = 1; i <= n; i++) {
    const odds = oddsOf(characters[i - 1]);
    const [skip, stop, row, start, last] = [Math.log(odds.skip), Math.log(odds.stop), base(i), from(i), to(i)];
    best.fill(Number.NEGATIVE_INFINITY, from(Math.max(0, i - 2)), start);
    let inChunk = Number.NEGATIVE_INFINITY;
    for (let j = start; j <= last; j++) {
      if (j > 0) {
        const { first, later } = odds.of(units[j - 1]);
        const begun = above[j - 1] + Math.log(first);
        const continued = inChunk + Math.log(later);
        if (continued > begun + TIE) moves[row + j] = IS_LATER;
        inChunk = Math.max(begun, continued);
      }
      const skipped = above[j] + skip;
      if (inChunk + stop > skipped + TIE) moves[row + j] |= ENDS_CHUNK;
      best[j] = Math.max(skipped, inChunk + stop);
    }
    [above, best] = [best, above];
  }
  const chunks: string[][] = [];
  for (let i = n, j = m; i > 0; i--) {
    const end = j;
    if (moves[base(i) + j] & ENDS_CHUNK) while (moves[base(i) + j--] & IS_LATER);
    chunks.push(units.slice(j, end));
  }
  return chunks.reverse();
}
