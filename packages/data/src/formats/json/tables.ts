// A whole table as one JSON object: by column, or in another of the forms that pandas writes.
import { InputError } from '@entropy-moe/core';
import { findName, listNames } from '../../common/fields.js';
import type { Batch, BatchOptions, PlacedRecord, Splitter } from '../../common/options.js';
import { isObject, keysOf, orderedObject } from '../../common/values.js';
import { holdsPair, sidesIn } from '../../pairs/layouts.js';
import { isMessage } from '../../pairs/messages.js';

type Table = Record<string, unknown>;

/** The fields that are to be read, if a record with these names has them. */
function wantedIn(names: string[], { pairs, textField }: BatchOptions): string[] | undefined {
  if (pairs && holdsPair(names, pairs)) return sidesIn(names, pairs);
  const text = textField === undefined ? undefined : findName(names, textField);
  return text === undefined ? undefined : [text];
}

/** The keys of a column's cells. A message, or a list of them, is one cell. */
function indexOf(column: unknown): string[] | undefined {
  if (Array.isArray(column)) return isMessage(column[0]) ? undefined : Object.keys(column);
  return isObject(column) && !isMessage(column) ? keysOf(column) : undefined;
}

/** `{"prompt": [...], ...}` or `{"prompt": {"0": ...}, ...}`. A field that is no column belongs to every row. */
function byColumn(table: Table, name: string, options: BatchOptions): unknown[] | undefined {
  const names = keysOf(table);
  const wanted = wantedIn(names, options) ?? [];
  const indexes = wanted.map((field) => indexOf(table[field]));
  const [index] = indexes;
  if (!index || indexes.includes(undefined)) return undefined;
  const [first] = wanted.map((field) => table[field] as Table);
  const fits = (column: unknown): column is Table =>
    indexOf(column)?.length === index.length && index.every((key) => Object.hasOwn(column as Table, key));
  const columns = new Set(names.filter((field) => fits(table[field])));
  if (wanted.every((field) => columns.has(field))) {
    const cell = (field: string, key: string): unknown =>
      columns.has(field) ? (table[field] as Table)[key] : table[field];
    return index.map((key) => orderedObject(names.map((field) => [field, cell(field, key)])));
  }
  if (!Array.isArray(first) && !index.every((key) => /^\d+$/.test(key))) return undefined;
  throw new InputError(
    `${name}: the columns ${listNames(wanted)} do not have the same rows (${indexes.map((one) => one?.length).join(' and ')}). ` +
      'Complete them, or if this is a single record, put it in a list.',
  );
}

/** `{"columns": [...], "data": [[...], ...]}`. */
function byRow({ columns, data }: Table, name: string): unknown[] | undefined {
  if (!Array.isArray(columns) || !Array.isArray(data) || !data.every(Array.isArray)) return undefined;
  return data.map((row, i) => {
    if (row.length === columns.length) return orderedObject(columns.map((column, at) => [String(column), row[at]]));
    throw new InputError(
      `${name}, row ${i + 1}: the row has ${row.length} cells but there are ${columns.length} columns.`,
    );
  });
}

/** `{"0": {"prompt": ...}, ...}`, under any keys. */
function byKey(table: Table, options: BatchOptions): unknown[] | undefined {
  const names = keysOf(table);
  const rows = names.map((key) => table[key]);
  const areRecords = rows.length > 0 && rows.every((row) => isObject(row) && wantedIn(keysOf(row), options));
  return areRecords && !wantedIn(names, options) ? rows : undefined;
}

/** Reads a file that holds nothing but such an object as its rows, and any other as `records` does. */
export class JsonTable implements Splitter {
  /** The first record while no other has come. */
  private held: Batch = [];
  private isSole = true;

  constructor(
    private readonly records: Splitter,
    private readonly name: string,
    private readonly options: BatchOptions,
  ) {}

  push(chunk: string): Batch {
    return this.pass(this.records.push(chunk));
  }

  end(): Batch {
    const batch = this.pass(this.records.end());
    const [sole] = this.held as PlacedRecord[];
    if (!sole) return batch;
    return this.rowsIn(sole)?.map((value, i) => ({ value, place: `${this.name}, row ${i + 1}` })) ?? [sole];
  }

  private rowsIn(sole: PlacedRecord): unknown[] | undefined {
    const { name, options } = this;
    // An item of a list is a record, whatever it holds.
    const table = isObject(sole.value) && /^, line \d+$/.test(sole.place.slice(name.length)) ? sole.value : undefined;
    return table && (byRow(table, name) ?? byColumn(table, name, options) ?? byKey(table, options));
  }

  private pass(batch: Batch): Batch {
    if (!this.isSole) return batch;
    this.held = this.held.concat(batch);
    this.isSole = this.held.length <= 1 && this.held.every((item) => 'place' in item);
    if (this.isSole && this.options.lineByLine && batch.length > 0)
      this.isSole = !!this.rowsIn(batch[0] as PlacedRecord);
    return this.isSole ? [] : this.held.splice(0);
  }
}
