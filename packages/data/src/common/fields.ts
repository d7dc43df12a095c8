import { InputError } from '@entropy-moe/core';
import { isObject, keysOf, Numeral } from './values.js';

/** Field names match whatever their case and the spaces around them. */
export const foldName = (name: string): string => name.trim().toLowerCase();

/** Users' text made safe for a terminal: control characters, and those that reorder a line, become escapes. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (char) => {
    const hex = char.charCodeAt(0).toString(16).padStart(2, '0');
    return hex.length > 2 ? `\\u${hex}` : `\\x${hex}`;
  });

export function findName(names: readonly string[], wanted: string): string | undefined {
  return names.includes(wanted) ? wanted : names.find((name) => foldName(name) === foldName(wanted));
}

/** The value of a field, by its name in any case or by a dotted path; undefined if there is none. */
export function fieldOf(record: unknown, field: string): unknown {
  if (!isObject(record)) return undefined;
  const name = Object.hasOwn(record, field) ? field : findName(Object.keys(record), field);
  if (name !== undefined) return record[name];
  const dot = field.indexOf('.');
  if (dot < 0) return undefined;
  const parent = fieldOf(record, field.slice(0, dot));
  return parent === null ? null : fieldOf(parent, field.slice(dot + 1));
}

/** Field names for a message, quoted and cut to a readable length. */
export function listNames(names: readonly string[], most = 40): string {
  const shown = names.slice(0, most).map((name) => `"${printable(name.slice(0, 60))}"`);
  return (shown.join(', ') || 'none') + (names.length > shown.length ? ', ...' : '');
}

export function missingField(place: string, field: string, names: readonly string[]): InputError {
  return new InputError(
    `${place}: there is no field "${field}". Fields found: ${listNames(names)}. ` +
      'Name the one that holds the text with --text-field, or read the file as it is with --format text. ' +
      'For train and eval, --prompt-field and --completion-field name the two sides of a task, by name or by column from 1, ' +
      'and --no-header says that the first row is an example.',
  );
}

export function describe(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Numeral || typeof value === 'bigint') return 'a number';
  if (value instanceof Uint8Array) return 'binary data';
  if (value instanceof Date) return 'a date';
  return isObject(value) ? `an object with the fields ${listNames(Object.keys(value))}` : `a ${typeof value}`;
}

/** The text of a record, which may itself be a string. Null gives the empty string. */
export function textOf({ value, place }: { value: unknown; place: string }, field: string): string {
  const text = isObject(value) ? fieldOf(value, field) : value;
  if (typeof text === 'string') return text;
  if (text === null) return '';
  if (!isObject(value)) {
    throw new InputError(
      `${place}: the record is ${describe(value)}. Each must be a string or an object with a "${field}" field.`,
    );
  }
  if (text === undefined) throw missingField(place, field, keysOf(value));
  throw new InputError(
    `${place}: "${field}" is ${describe(text)}, not text. Name a field that holds text with --text-field.`,
  );
}

/** The top-level column of a table that holds `field`. */
export function columnFor(columns: readonly string[], field: string, place: string): string {
  const column = findName(columns, field) ?? findName(columns, field.split('.')[0]);
  if (column === undefined) throw missingField(place, field, columns);
  return column;
}
