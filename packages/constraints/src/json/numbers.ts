// JSON numbers within bounds. A bound is compared digit by digit, so a number that has one is written without an exponent.
import { both, type Fragment } from '../automaton/fragments.js';
import { regexFragment } from '../automaton/regex.js';
import type { Keywords } from './keywords.js';

/** With no more digits than this, every number is finite. */
const INTEGER = String.raw`-?(0|[1-9]\d{0,19})`;
const DECIMAL = String.raw`${INTEGER}(\.\d{1,20})?`;
const ANY_FRACTION = String.raw`(\.\d+)?`;

/** The digits of a number's magnitude before and after its point. */
function digitsOf(value: number): [string, string] {
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  const [digits, whole] = [mantissa.replace('.', ''), Number(exponent) + 1];
  return whole > 0
    ? [digits.slice(0, whole).padEnd(whole, '0'), digits.slice(whole)]
    : ['0', '0'.repeat(-whole) + digits];
}

/** A pattern for the magnitudes that equal that of `bound`, or lie on one side of it. */
function magnitudes(bound: number, side: 'above' | 'below'): string {
  const [whole, fraction] = digitsOf(bound);
  const above = side === 'above';
  const differing = (digits: string, rest: (left: number) => string): string[] =>
    [...digits].flatMap((digit, i) => {
      const [low, high] = above ? [Number(digit) + 1, 9] : [0, Number(digit) - 1];
      return low > high ? [] : [`${digits.slice(0, i)}[${low}-${high}]${rest(digits.length - i - 1)}`];
    });
  const otherLengths = above ? [`\\d{${whole.length + 1},}`] : whole.length > 1 ? [`\\d{1,${whole.length - 1}}`] : [];
  const wholes = [...otherLengths, ...differing(whole, (left) => `\\d{${left}}`)];
  const cutShort = above ? [] : Array.from(fraction, (_, i) => fraction.slice(0, i));
  const fractions = [...differing(fraction, () => '\\d*'), ...cutShort, fraction + (above ? '\\d*' : '0*')];
  const sameWhole = `${whole}(\\.(${fractions.join('|')}))${above && fraction ? '' : '?'}`;
  return `(${[...wholes.map((digits) => digits + ANY_FRACTION), sameWhole].join('|')})`;
}

const atLeast = (bound: number): string =>
  bound > 0 ? magnitudes(bound, 'above') : `[\\d.]+${bound < 0 ? `|-${magnitudes(bound, 'below')}` : ''}`;
const atMost = (bound: number): string =>
  bound < 0 ? `-${magnitudes(bound, 'above')}` : `-[\\d.]+|${magnitudes(bound, 'below')}`;

/** A step that no reader rounds away. */
const gapAt = (bound: number): number => Math.max(Math.abs(bound) * Number.EPSILON, 1e-15);

export function numberFragment(keywords: Keywords, whole: boolean): Fragment {
  const { minimum, maximum, exclusiveMinimum: over, exclusiveMaximum: under } = keywords;
  const limits = [
    minimum !== undefined && atLeast(minimum),
    maximum !== undefined && atMost(maximum),
    over !== undefined && atLeast(Math.min(Number.MAX_VALUE, over + gapAt(over))),
    under !== undefined && atMost(Math.max(-Number.MAX_VALUE, under - gapAt(under))),
  ].filter((pattern) => pattern !== false);
  const syntax = whole ? INTEGER : limits.length > 0 ? DECIMAL : String.raw`${DECIMAL}([eE][+-]?\d\d?)?`;
  return [syntax, ...limits].map((pattern) => regexFragment(pattern)).reduce(both);
}
