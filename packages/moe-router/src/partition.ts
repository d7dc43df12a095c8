// A scalar router is a set of lines, and their top K cut its axis into a few intervals.

/** One expert's logit as a function of the router's input. */
export interface Line {
  slope: number;
  bias: number;
}

/** A stretch of a router's input on which the same experts win. */
export interface Interval {
  from: number;
  to: number;
  /** In ascending order. */
  experts: number[];
}

type Range = [number, number];

const valueAt = ({ slope, bias }: Line, x: number): number => slope * x + bias;

/** The pieces into which some points cut a range. */
function pieces([low, high]: Range, cuts: number[]): Range[] {
  const ends = [low, ...new Set(cuts.filter((x) => x > low && x < high).sort((a, b) => a - b)), high];
  return ends.slice(1).map((to, i) => [ends[i], to]);
}

/** The intervals of `range` on which the chosen set of `k` experts stays the same. */
export function partitionAxis(lines: Line[], k: number, range: Range): Interval[] {
  const crossings = lines.flatMap((a, i) => lines.slice(0, i).map((b) => (b.bias - a.bias) / (a.slope - b.slope)));
  const intervals: Interval[] = [];
  for (const [from, to] of pieces(range, crossings)) {
    const logits = lines.map((line) => valueAt(line, (from + to) / 2));
    const ranked = lines.map((_, e) => e).sort((a, b) => logits[b] - logits[a] || a - b);
    const experts = ranked.slice(0, k).sort((a, b) => a - b);
    const last = intervals.at(-1);
    if (last?.experts.join() === experts.join()) last.to = to;
    else intervals.push({ from, to, experts });
  }
  return intervals;
}

/** The experts that can be chosen somewhere in `range`, counting those that float32 rounding could let in. */
export function reachableExperts(lines: Line[], k: number, range: Range): number[] {
  const reach = Math.max(...range.map(Math.abs));
  const margin = 1e-6 * Math.max(...lines.map(({ slope, bias }) => Math.abs(slope) * reach + Math.abs(bias)));
  return lines.flatMap((line, expert) => {
    // Where a lead is positive, that rival wins for certain. An identical line wins by having the lower index.
    const leads = lines.map(({ slope, bias }, rival): Line => {
      const tiesAhead = rival < expert && slope === line.slope && bias === line.bias;
      return { slope: slope - line.slope, bias: tiesAhead ? 1 : bias - line.bias - margin };
    });
    const cuts = leads.map(({ slope, bias }) => -bias / slope);
    const points = [...range, ...pieces(range, cuts).map(([from, to]) => (from + to) / 2)];
    return points.some((x) => leads.filter((lead) => valueAt(lead, x) > 0).length < k) ? [expert] : [];
  });
}
