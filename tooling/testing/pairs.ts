import { type Overrides, Random } from '@entropy-moe/core';
import { MICRO_RUN } from './training.js';

export interface TextPair {
  prompt: string;
  completion: string;
}

export const COLOURS: Record<string, string> = { sky: 'blue', grass: 'green', snow: 'white', coal: 'black' };

/** A task that a micro model learns in a second: a thing after a number, and its colour. Every prompt differs. */
export function colourPairs(count: number): TextPair[] {
  const random = new Random('colours');
  const things = Object.entries(COLOURS);
  return Array.from({ length: count }, (_, n) => {
    const [thing, colour] = things[random.integer(things.length)];
    return { prompt: `${n} ${thing}`, completion: colour };
  });
}

const wider = { width: 16, layers: 1, heads: 2, ffnWidth: 32, window: 12 };

export const COLOUR_RUN: Overrides = { ...MICRO_RUN, encoder: wider, decoder: wider, rate: 0.02, validateEvery: 50 };
export const COLOUR_STEPS = 200;

export const asJsonLines = (records: unknown[]): string =>
  records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** Different words of 4 to 8 letters. */
export function madeUpWords(count: number): string[] {
  const random = new Random('words');
  const words = new Set<string>();
  while (words.size < count)
    words.add(Array.from({ length: 4 + random.integer(5) }, () => 'abcdehilnox'[random.integer(11)]).join(''));
  return [...words];
}

/** An `h` is silent, an `x` is two sounds, and a `c` depends on the letter after it. */
export function soundsOf(word: string): string {
  const sounds = word
    .replace(/c(?=[ei])/g, 's')
    .replaceAll('c', 'k')
    .replaceAll('x', 'ks')
    .replaceAll('h', '');
  return [...sounds.toUpperCase()].join(' ');
}

/** A task for the `aligned` template. */
export const soundPairs = (count: number): TextPair[] =>
  madeUpWords(count).map((word) => ({ prompt: word, completion: soundsOf(word) }));
