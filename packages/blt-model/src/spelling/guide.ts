// Holding an `aligned` answer to a constraint, though it is written in units, perhaps backwards, and perhaps decomposed.
import type { Constraint, Place } from '@entropy-moe/constraints';
import { toBytes } from '@entropy-moe/core';
import type { AlignedSpelling, Direction } from '../spelling-config.js';
import { textOf } from './speller.js';

/** The units of one path so far, with which some match can still be finished. */
export interface Guide {
  after(unit: string): Guide | undefined;
  /** A match that adds as little as possible to these units. */
  closed(): string;
}

/** Accents, and the vowels and final consonants of hangul, are composed with the character before them. */
const ATTACHED = '[\\p{M}\\u1160-\\u11ff]';
/** Each splits a text into what is settled and what may yet be composed with a later unit. */
const UNSETTLED: Record<Direction, RegExp> = {
  forward: new RegExp(`^(?<settled>.*?)(?<open>.${ATTACHED}*)$`, 'su'),
  backward: new RegExp(`^(?<open>${ATTACHED}*)(?<settled>.*)$`, 'su'),
};

/** Where any byte will do, a digit or a letter is taken before a control character. */
const BY_PREFERENCE = Array.from({ length: 256 }, (_, i) => (i + 0x30) % 256);

function shortestEnding(start: Place): number[] {
  const bytes: number[] = [];
  for (let place = start; place.shortest > 0; place = place.after(bytes.slice(-1)) as Place) {
    const [after, { shortest }] = [place.shortestAfter(), place];
    bytes.push(BY_PREFERENCE.find((byte) => after[byte] < shortest) as number);
  }
  return bytes;
}

export function guideFor(
  { composes, separator, directions: [direction] }: AlignedSpelling,
  constraint: Constraint,
  maxBytes: number,
): Guide {
  const forward = direction === 'forward';
  const turned = (bytes: Iterable<number>): number[] => (forward ? [...bytes] : [...bytes].reverse());
  const joined = (earlier: string, later: string, between = ''): string =>
    forward ? earlier + between + later : later + between + earlier;

  /** `open` is undefined before the first unit. */
  function at(place: Place, written: string, length: number, open?: string): Guide {
    const guide = {
      after(unit: string): Guide | undefined {
        const text = open === undefined ? unit : joined(open, unit, separator);
        const parts = (composes && UNSETTLED[direction].exec(text)?.groups) || { settled: text, open: '' };
        return settle(composes ? parts.settled.normalize('NFC') : parts.settled, parts.open);
      },
      closed(): string {
        const whole = open && settle(open.normalize('NFC'), '');
        if (whole) return whole.closed();
        const ending = Uint8Array.from(turned(shortestEnding(place)));
        return joined(written, textOf(ending));
      },
    };
    function settle(text: string, stillOpen: string): Guide | undefined {
      const bytes = turned(toBytes(text));
      const next = place.after(bytes);
      const fits = next && length + bytes.length + next.shortest <= maxBytes;
      return fits ? at(next, joined(written, text), length + bytes.length, stillOpen) : undefined;
    }
    return guide;
  }
  return at(forward ? constraint.start : constraint.end, '', 0);
}
