// The punctuation of JSON arrays and objects.
import { type Fragment, literal, once, optional, repeat, sequence } from '../automaton/fragments.js';
import { regexFragment } from '../automaton/regex.js';

/** As much as compact, spaced and indented JSON have. With any amount, a model could write nothing else. */
const GAP = String.raw`( |\n[ \t]{0,16})?`;
const gap = once((automaton, next) => regexFragment(GAP)(automaton, next));
const comma = sequence(literal(','), gap);
const colon = sequence(literal(':'), optional(literal(' ')));

function enclosed(open: string, some: Fragment | undefined, mayBeEmpty: boolean, close: string): Fragment {
  const inside = some ? sequence(gap, some, gap) : sequence();
  return sequence(literal(open), mayBeEmpty ? optional(inside) : inside, literal(close));
}

/** The first items are those of `first`. `least` must not exceed `most`. */
export function arrayOf(first: Fragment[], other: Fragment, least: number, most: number): Fragment {
  const fixed = first.slice(0, most);
  const rest =
    most > fixed.length ? [repeat(other, Math.max(1, least - fixed.length), most - fixed.length, comma)] : [];
  const [last, ...earlier] = [...fixed, ...rest].reverse();
  const some = earlier.reduce((later, item, i) => {
    const more = sequence(comma, later);
    return sequence(item, earlier.length - i >= least ? optional(more) : more);
  }, last);
  return enclosed('[', some, least === 0, ']');
}

/** An object with any keys. */
export const mapOf = (key: Fragment, value: Fragment): Fragment =>
  enclosed('{', repeat(sequence(key, colon, value), 1, Number.POSITIVE_INFINITY, comma), true, '}');

export interface Property {
  name: string;
  value: Fragment;
  required: boolean;
}

const member = ({ name, value }: Property): Fragment => sequence(literal(JSON.stringify(name)), colon, value);

/** At least one of the properties, in their order. */
const inOrder =
  (properties: Property[]): Fragment =>
  (automaton, next) => {
    let following: number | undefined;
    let mayEnd = true;
    for (const property of properties.toReversed()) {
      const [start, after] = [automaton.addState(), automaton.addState()];
      automaton.link(start, member(property)(automaton, after));
      if (mayEnd) automaton.link(after, next);
      if (following !== undefined) automaton.link(after, comma(automaton, following));
      if (following !== undefined && !property.required) automaton.link(start, following);
      following = start;
      mayEnd &&= !property.required;
    }
    return following as number;
  };

/** The same in any order. It has states for each set of properties that may have been written, as the bits of a number. */
const inAnyOrder =
  (properties: Property[]): Fragment =>
  (automaton, next) => {
    const members = properties.map(member);
    const all = 2 ** properties.length - 1;
    const needed = properties.reduce((bits, { required }, i) => bits | (Number(required) << i), 0);
    const afterWriting = new Array<number>(all + 1).fill(next);
    for (let written = all - 1; ; written--) {
      const start = automaton.addState();
      for (const [i, write] of members.entries()) {
        if (!(written & (1 << i))) automaton.link(start, write(automaton, afterWriting[written | (1 << i)]));
      }
      if (written === 0) return start;
      afterWriting[written] = automaton.addState();
      automaton.link(afterWriting[written], comma(automaton, start));
      if ((written & needed) === needed) automaton.link(afterWriting[written], next);
    }
  };

/** Each further property doubles the states that any order takes. */
const MOST_IN_ANY_ORDER = 8;

export function objectOf(properties: Property[], anyOrder: boolean): Fragment {
  const order = anyOrder && properties.length <= MOST_IN_ANY_ORDER ? inAnyOrder : inOrder;
  const some = properties.length > 0 ? order(properties) : undefined;
  return enclosed('{', some, !properties.some(({ required }) => required), '}');
}
