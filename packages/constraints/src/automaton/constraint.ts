// Following a text through an automaton, a byte at a time.
import { type Text, toBytes } from '@entropy-moe/core';
import { type Automaton, FREE } from './automaton.js';

/** Where the bytes so far have led. Some text that begins with them matches. */
export interface Place {
  /** The fewest bytes that must still follow. At 0, the text may end here. */
  readonly shortest: number;
  /** [256]: for each next byte, the fewest that must follow that one; infinity if no match has it here. */
  shortestAfter(): Float64Array;
  /** Undefined if no match goes on so. */
  after(bytes: Iterable<number>): Place | undefined;
}

/** A set of texts, all of them valid UTF-8. */
export interface Constraint {
  readonly start: Place;
  /** The start for reading a text's bytes from the last to the first. */
  readonly end: Place;
  /** If it was made from a list. */
  readonly choices?: readonly string[];
  matches(text: Text): boolean;
}

/** The place before any byte. `distances` are those to the state in which a text may end. */
function firstPlace(automaton: Automaton, first: number, distances: Float64Array): Place | undefined {
  const visited = new Float64Array(automaton.states);
  let visit = 0;

  /** The states that `targets` lead to without a byte, but for dead ends. */
  function closure(targets: number[]): number[] {
    const states: number[] = [];
    visit++;
    const follow = (low: number, _: number, to: number): unknown => low === FREE && targets.push(to);
    for (const state of targets) {
      if (visited[state] === visit || distances[state] === Number.POSITIVE_INFINITY) continue;
      visited[state] = visit;
      states.push(state);
      automaton.each(state, follow);
    }
    return states;
  }

  function step(states: number[], byte: number): number[] {
    const targets: number[] = [];
    const follow = (low: number, high: number, to: number): unknown => low <= byte && byte <= high && targets.push(to);
    for (const state of states) automaton.each(state, follow);
    return closure(targets);
  }

  function placeOf(states: number[]): Place | undefined {
    if (states.length === 0) return undefined;
    return {
      shortest: states.reduce((least, state) => Math.min(least, distances[state]), Number.POSITIVE_INFINITY),
      shortestAfter() {
        const lengths = new Float64Array(256).fill(Number.POSITIVE_INFINITY);
        const note = (low: number, high: number, to: number): void => {
          if (low === FREE) return;
          for (let byte = low; byte <= high; byte++) if (distances[to] < lengths[byte]) lengths[byte] = distances[to];
        };
        for (const state of states) automaton.each(state, note);
        return lengths;
      },
      after(bytes) {
        let reached = states;
        for (const byte of bytes) reached = step(reached, byte);
        return placeOf(reached);
      },
    };
  }
  return placeOf(closure([first]));
}

/** Undefined if no text leads from `first` to `last`. */
export function constraintOf(automaton: Automaton, first: number, last: number): Constraint | undefined {
  const reversed = automaton.reversed();
  const start = firstPlace(automaton, first, reversed.distancesFrom(last));
  let end: Place | undefined;
  return (
    start && {
      start,
      get end(): Place {
        end ??= firstPlace(reversed, last, automaton.distancesFrom(first)) as Place;
        return end;
      },
      matches: (text) => start.after(toBytes(text))?.shortest === 0,
    }
  );
}
