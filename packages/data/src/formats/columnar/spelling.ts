// The typed values of Parquet and Arrow, spelled as they would be in a text file.
import { isUtf8 } from 'node:buffer';
import { isObject, keysOf, Numeral, orderedObject } from '../../common/values.js';

/** Makes a value of one type, which is not null, into a string, a number, a `Numeral`, a list or an object. */
export type Spell = (value: never) => unknown;

export const spell = (how: Spell | undefined, value: unknown): unknown =>
  value === null || value === undefined ? null : how ? how(value as never) : value;

export const spellAll = (steps: (Spell | undefined)[], value: unknown): unknown =>
  steps.reduce((result, how) => spell(how, result), value);

export const listOf =
  (item?: Spell): Spell =>
  (list: ArrayLike<unknown>) =>
    Array.from(list, (value) => spell(item, value));

export const structOf =
  (fields: Map<string, Spell | undefined>): Spell =>
  (struct: unknown) =>
    isObject(struct)
      ? orderedObject([...fields].flatMap(([name, how]) => (name in struct ? [[name, spell(how, struct[name])]] : [])))
      : struct;

export const mapOf =
  (item?: Spell): Spell =>
  (map: [unknown, unknown][] | Record<string, unknown>) => {
    const entries = Array.isArray(map) ? map : keysOf(map).map((key) => [key, map[key]]);
    return orderedObject(entries.map(([key, value]) => [String(key), spell(item, value)]));
  };

/** Bytes are text if they can be. */
export const binary: Spell = (bytes: Uint8Array) => (isUtf8(bytes) ? Buffer.from(bytes).toString() : bytes);

/** Every digit, and as many after the point as the column has. Bytes are a big-endian two's complement. */
export const decimal =
  (scale: number): Spell =>
  (stored: bigint | number | Uint8Array) => {
    const unscaled =
      stored instanceof Uint8Array
        ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${Buffer.from(stored).toString('hex')}`))
        : BigInt(stored);
    if (scale <= 0) return unscaled * 10n ** BigInt(-scale);
    const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
    return new Numeral(`${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
  };

/** The number with the fewest digits that `round` takes to the same value. */
const shortest =
  (round: (value: number) => number): Spell =>
  (value: number) => {
    for (let digits = 1; digits <= 9 && Number.isFinite(value); digits++) {
      const short = Number(value.toPrecision(digits));
      if (round(short) === value) return short;
    }
    return value;
  };

export const float32 = shortest(Math.fround);

export const float16 = shortest((value) => {
  const step = 2 ** (Math.max(-14, Math.floor(Math.log2(Math.abs(value)))) - 10);
  return Math.round(value / step) * step;
});

/** ISO 8601, with as many groups of three digits after the seconds as it needs. Undefined beyond the year 275,760. */
function isoTime(ticks: bigint | number, digits: number): string | undefined {
  const perSecond = 10n ** BigInt(digits);
  const fraction = ((BigInt(ticks) % perSecond) + perSecond) % perSecond;
  const moment = new Date(Number((BigInt(ticks) - fraction) / perSecond) * 1000);
  if (Number.isNaN(moment.getTime())) return undefined;
  const after =
    fraction === 0n
      ? ''
      : `.${String(fraction)
          .padStart(digits, '0')
          .replace(/(000)+$/, '')}`;
  return moment.toISOString().slice(0, -'.000Z'.length) + after;
}

/** A tick is a second divided by ten `digits` times. */
export const timestamp =
  (digits: number, isUtc: boolean): Spell =>
  (ticks: bigint | number) =>
    isoTime(ticks, digits)?.concat(isUtc ? 'Z' : '') ?? ticks;

export const timeOfDay =
  (digits: number): Spell =>
  (ticks: bigint | number) =>
    isoTime(ticks, digits)?.split('T')[1] ?? ticks;

export const date =
  (ticksPerDay: number): Spell =>
  (ticks: number) =>
    isoTime(Math.floor(ticks / ticksPerDay) * 86_400, 0)?.split('T')[0] ?? ticks;
