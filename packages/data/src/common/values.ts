// Values as their file has them, where JavaScript's own would respell a number or reorder an object's keys.

/** A number with its spelling, such as `12.50`. */
export class Numeral {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

/** What a column of class labels holds for a row that has none. */
export const UNLABELLED = new Numeral('-1');

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof Numeral || value instanceof Uint8Array || value instanceof Date);

const keyOrders = new WeakMap<object, string[]>();

/** As `Object.fromEntries`, but `keysOf` keeps the order even of keys such as "2" and "1". */
export function orderedObject(entries: [string, unknown][]): Record<string, unknown> {
  const object = Object.fromEntries(entries);
  if (entries.some(([key]) => /^\d/.test(key))) keyOrders.set(object, [...new Set(entries.map(([key]) => key))]);
  return object;
}

export const keysOf = (object: object): string[] => keyOrders.get(object) ?? Object.keys(object);

/** An object whose keys are the items' places, from 1. */
export const byPlace = (items: readonly unknown[]): Record<string, unknown> =>
  Object.fromEntries(items.map((item, i) => [i + 1, item]));

/** JSON without spaces. Undefined if the value holds binary data. */
export function compactJson(value: unknown): string | undefined {
  if (value instanceof Uint8Array) return undefined;
  if (value instanceof Numeral || typeof value === 'bigint') return String(value);
  if (!Array.isArray(value) && !isObject(value)) return JSON.stringify(value ?? null);
  const keys = Array.isArray(value) ? undefined : keysOf(value);
  const items = (Array.isArray(value) ? value : keysOf(value).map((key) => value[key])).map(compactJson);
  if (items.includes(undefined)) return undefined;
  return keys ? `{${keys.map((key, i) => `${JSON.stringify(key)}:${items[i]}`).join(',')}}` : `[${items.join(',')}]`;
}
