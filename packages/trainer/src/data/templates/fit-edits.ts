// Fits the edit distance behind the `aligned` template, by expectation maximisation.
import { align, bandOf, type EditCounts, type EditOdds, editOdds, PROMPT_END } from '@entropy-moe/blt-model';
import { addTo } from './examples.js';

export interface SplitPair {
  characters: string[];
  units: string[];
}

const ROUNDS = 8;
/** Each round goes through the first pairs whose tables have this many cells together. */
const CELLS = 1_000_000;
/** Smaller expected counts are not kept. */
const LEAST = { step: 1e-4, stored: 0.05 };

interface Tally {
  skipped: number;
  first: Map<string, number>;
  later: Map<string, number>;
}

/** Each unit's share of all. */
function sharesOf(pairs: SplitPair[]): (unit: string) => number {
  const counts = new Map<string, number>();
  let total = 1;
  for (const { units } of pairs) {
    for (const unit of units) addTo(counts, unit);
    total += units.length;
  }
  return (unit) => (counts.get(unit) ?? 0.5) / total;
}

/** Before anything is counted: most characters give one unit, most likely themselves, and the end gives none or several. */
function firstGuess(pairs: SplitPair[]): (character: string) => EditOdds {
  const share = sharesOf(pairs);
  return (character) => {
    if (character === PROMPT_END)
      return {
        skip: 0.9,
        stop: 0.85,
        discount: 1,
        of: (unit) => ({ first: 0.08 * share(unit), later: 0.7 * share(unit) }),
      };
    const copy = (unit: string): number => (unit === character ? 0.3 : 0);
    return {
      skip: 0.15,
      stop: 0.85,
      discount: 1,
      of: (unit) => ({ first: 0.4 * share(unit) + copy(unit), later: 0.15 * (share(unit) + copy(unit)) }),
    };
  };
}

/** Adds a pair's expected edits, by the forward-backward algorithm. Each row is scaled, so that long pairs do not underflow. */
function countEdits(
  { characters, units }: SplitPair,
  oddsOf: (character: string) => EditOdds,
  tallyOf: (character: string) => Tally,
): void {
  const [n, m] = [characters.length, units.length];
  const { from, to, base, cells } = bandOf(n, m);
  // Cell (i, j) stands for the first i characters having given the first j units: with the last chunk closed, or still open.
  const [closed, open, closedAfter, firsts, laters] = Array.from({ length: 5 }, () => new Array<number>(cells).fill(0));
  const scales = new Array<number>(n + 1).fill(0);
  closed[base(0)] = 1;
  for (let i = 1; i <= n; i++) {
    const [odds, row, above, start, last] = [oddsOf(characters[i - 1]), base(i), base(i - 1), from(i), to(i)];
    for (let j = start; j <= last; j++) {
      if (j > 0) {
        const { first, later } = odds.of(units[j - 1]);
        firsts[row + j] = first;
        laters[row + j] = later;
        open[row + j] = closed[above + j - 1] * firsts[row + j] + open[row + j - 1] * laters[row + j];
      }
      closed[row + j] = closed[above + j] * odds.skip + open[row + j] * odds.stop;
      scales[i] += closed[row + j];
    }
    for (let j = start; j <= last; j++) closed[row + j] /= scales[i];
  }
  if (!(closed[base(n) + m] > 1e-280)) return;
  closedAfter[base(n) + m] = 1 / closed[base(n) + m];
  for (let i = n; i > 0; i--) {
    const [odds, tally, row, above, start] = [
      oddsOf(characters[i - 1]),
      tallyOf(characters[i - 1]),
      base(i),
      base(i - 1),
      from(i),
    ];
    let openAfter = 0;
    for (let j = to(i); j >= start; j--) {
      const after = closedAfter[row + j] / scales[i];
      closedAfter[above + j] += after * odds.skip;
      tally.skipped += closed[above + j] * odds.skip * after;
      if (j === 0) break;
      openAfter += after * odds.stop;
      closedAfter[above + j - 1] += openAfter * firsts[row + j];
      const first = closed[above + j - 1] * firsts[row + j] * openAfter;
      openAfter *= laters[row + j];
      const later = open[row + j - 1] * openAfter;
      if (first > LEAST.step) addTo(tally.first, units[j - 1], first);
      if (later > LEAST.step) addTo(tally.later, units[j - 1], later);
    }
  }
}

/** `known` holds the counts of a model that the run goes on from. They are added to. */
export function fitEdits(pairs: SplitPair[], known: EditCounts[] = []): EditCounts[] {
  let cells = 0;
  const sample = pairs.filter(({ characters, units }) => {
    const size =
      characters.length * Math.min(units.length + 1, bandOf(characters.length, units.length).cells / characters.length);
    cells += size <= CELLS / 10 ? size : 0;
    return size <= CELLS / 10 && cells <= CELLS;
  });
  const short = (count: number): number => Number(count.toFixed(2));
  const stored = (counts: Map<string, number>): [string, number][] =>
    [...counts].filter(([, count]) => count >= LEAST.stored).map(([unit, count]) => [unit, short(count)]);
  let edits = known;
  for (let round = 0; round < ROUNDS; round++) {
    const oddsOf = edits.length > 0 ? editOdds(edits) : firstGuess(sample);
    const tallies = new Map<string, Tally>(
      known.map(({ character, skipped, first, later }) => [
        character,
        { skipped, first: new Map(first), later: new Map(later) },
      ]),
    );
    const tallyOf = (character: string): Tally => {
      if (!tallies.has(character)) tallies.set(character, { skipped: 0, first: new Map(), later: new Map() });
      return tallies.get(character) as Tally;
    };
    for (const pair of sample) countEdits(pair, oddsOf, tallyOf);
    edits = Array.from(tallies, ([character, { skipped, first, later }]) => ({
      character,
      skipped: short(skipped),
      first: stored(first),
      later: stored(later),
    }));
  }
  return edits;
}

/** How much of the answers the edits explain: 0 if no more than the units' frequencies do, and 1 if all. */
export function explainedShare(edits: EditCounts[], fitted: SplitPair[], pairs: SplitPair[]): number {
  const [oddsOf, share] = [editOdds(edits), sharesOf(fitted)];
  let [withEdits, without] = [0, 0];
  for (const { characters, units } of pairs) {
    const chunks = align(oddsOf, characters, units) ?? [];
    for (const [i, chunk] of chunks.entries()) {
      const odds = oddsOf(characters[i]);
      withEdits -= Math.log(chunk.length > 0 ? odds.stop : odds.skip);
      for (const [k, unit] of chunk.entries()) {
        withEdits -= Math.log(k === 0 ? odds.of(unit).first : odds.of(unit).later / odds.discount);
        without -= Math.log(share(unit));
      }
    }
  }
  return without > 0 ? Math.max(0, 1 - withEdits / without) : 0;
}
