// A nondeterministic automaton over bytes. It is never made deterministic, so no pattern makes it grow exponentially.

/** States and transitions together, those of its parts included. Reaching it takes a fraction of a second. */
export const MOST_PARTS = 1_000_000;

export class TooLarge extends Error {}

/** The state in which a text may end. */
export const END = 0;
/** In place of a byte, on a transition that reads none. */
export const FREE = -1;
const NONE = -1;

export class Automaton {
  /** By state: its latest transition. */
  private readonly latest: number[] = [NONE];
  /** Four numbers for each transition: its lowest and highest byte, its target, and the one before it in its state. */
  private readonly transitions: number[] = [];

  constructor(private readonly budget = { left: MOST_PARTS }) {}

  get states(): number {
    return this.latest.length;
  }

  /** An empty one, whose size counts towards the same limit. */
  scratch(): Automaton {
    return new Automaton(this.budget);
  }

  private spend(): void {
    if (--this.budget.left < 0) throw new TooLarge();
  }

  addState(): number {
    this.spend();
    return this.latest.push(NONE) - 1;
  }

  add(from: number, low: number, high: number, to: number): void {
    this.spend();
    this.latest[from] = this.transitions.push(low, high, to, this.latest[from]) - 4;
  }

  link(from: number, to: number): void {
    this.add(from, FREE, FREE, to);
  }

  each(state: number, visit: (low: number, high: number, to: number) => void): void {
    const { transitions } = this;
    for (let at = this.latest[state]; at !== NONE; at = transitions[at + 3]) {
      visit(transitions[at], transitions[at + 1], transitions[at + 2]);
    }
  }

  /** The same states, with every transition turned round. */
  reversed(): Automaton {
    const reversed = new Automaton({ left: Number.POSITIVE_INFINITY });
    while (reversed.states < this.states) reversed.addState();
    for (let state = 0; state < this.states; state++) {
      this.each(state, (low, high, to) => reversed.add(to, low, high, state));
    }
    return reversed;
  }

  /** For each state, the fewest bytes that lead to it from `start`; infinity if none do. */
  distancesFrom(start: number): Float64Array {
    const distances = new Float64Array(this.states).fill(Number.POSITIVE_INFINITY);
    for (let distance = 0, reached = [start]; reached.length > 0; distance++) {
      const further: number[] = [];
      for (const state of reached) {
        if (distances[state] <= distance) continue;
        distances[state] = distance;
        this.each(state, (low, _, to) => (low === FREE ? reached : further).push(to));
      }
      reached = further;
    }
    return distances;
  }
}
