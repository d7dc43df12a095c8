// The pieces that an automaton is put together from, in the manner of Thompson's construction.
import { toBytes } from '@entropy-moe/core';
import { type Automaton, END, FREE } from './automaton.js';

/** Adds states that read some set of texts and then go on to `next`. Returns the first of them. */
export type Fragment = (automaton: Automaton, next: number) => number;

export const sequence =
  (...parts: Fragment[]): Fragment =>
  (automaton, next) =>
    parts.reduceRight((after, part) => part(automaton, after), next);

export const either =
  (options: Fragment[]): Fragment =>
  (automaton, next) => {
    const start = automaton.addState();
    for (const option of options) automaton.link(start, option(automaton, next));
    return start;
  };

export const optional = (part: Fragment): Fragment => either([part, sequence()]);

export function literal(text: string): Fragment {
  const bytes = toBytes(text);
  return (automaton, next) =>
    bytes.reduceRight((after, byte) => {
      const state = automaton.addState();
      automaton.add(state, byte, byte, after);
      return state;
    }, next);
}

/** One of some texts, as a tree in which they share their beginnings. */
export const literals =
  (texts: readonly string[]): Fragment =>
  (automaton, next) => {
    const root = automaton.addState();
    const children = new Map<number, number>();
    for (const text of new Set(texts)) {
      let state = root;
      for (const byte of toBytes(text)) {
        const key = 256 * state + byte;
        if (!children.has(key)) {
          children.set(key, automaton.addState());
          automaton.add(state, byte, byte, children.get(key) as number);
        }
        state = children.get(key) as number;
      }
      automaton.link(state, next);
    }
    return root;
  };

/** From `least` to `most` items, with a separator between each two. */
export function repeat(item: Fragment, least: number, most: number, separator = sequence()): Fragment {
  if (least > most) return either([]);
  if (most === 0) return sequence();
  const some: Fragment = (automaton, next) => {
    const endless = most === Number.POSITIVE_INFINITY;
    let start = next;
    for (let count = endless ? Math.max(1, least) : most, isLast = true; count > 0; count--, isLast = false) {
      const after = automaton.addState();
      const following = start;
      start = item(automaton, after);
      if (count >= least) automaton.link(after, next);
      if (!isLast || endless) automaton.link(after, separator(automaton, isLast ? start : following));
    }
    return start;
  };
  return least === 0 ? optional(some) : some;
}

function builtApart(fragment: Fragment, parent: Automaton): { automaton: Automaton; start: number } {
  const automaton = parent.scratch();
  return { automaton, start: fragment(automaton, END) };
}

/** The same texts, for a fragment that takes long to work out. That is done once, and each use is a copy. */
export function once(fragment: Fragment): Fragment {
  let made: ReturnType<typeof builtApart> | undefined;
  return (automaton, next) => {
    made ??= builtApart(fragment, automaton);
    const source = made.automaton;
    const copies = Array.from({ length: source.states }, (_, state) => (state === END ? next : automaton.addState()));
    for (const [state, copy] of copies.entries()) {
      source.each(state, (low, high, to) => automaton.add(copy, low, high, copies[to]));
    }
    return copies[made.start];
  };
}

/** The texts that both read. */
export const both = (first: Fragment, second: Fragment): Fragment =>
  once((automaton, next) => {
    const [one, other] = [first, second].map((fragment) => builtApart(fragment, automaton));
    const width = other.automaton.states;
    const pairs = new Map([[END * width + END, next]]);
    const stateOf = (a: number, b: number): number => {
      if (!pairs.has(a * width + b)) pairs.set(a * width + b, automaton.addState());
      return pairs.get(a * width + b) as number;
    };
    const start = stateOf(one.start, other.start);
    // A map's loop also visits what is added on the way.
    for (const [key, state] of pairs) {
      const [a, b] = [Math.floor(key / width), key % width];
      let waits = a === END;
      one.automaton.each(a, (low, high, to) => {
        if (low === FREE) return automaton.link(state, stateOf(to, b));
        waits = true;
        other.automaton.each(b, (otherLow, otherHigh, otherTo) => {
          const [from, upTo] = [Math.max(low, otherLow), Math.min(high, otherHigh)];
          if (from <= upTo) automaton.add(state, from, upTo, stateOf(to, otherTo));
        });
      });
      if (waits) other.automaton.each(b, (low, _, to) => low === FREE && automaton.link(state, stateOf(a, to)));
    }
    return start;
  });
