import { InputError } from '@entropy-moe/core';
import { listNames, printable } from '../../common/fields.js';
import { countOf, type Finding } from '../../common/notes.js';
import type { BatchOptions, PlacedRecord } from '../../common/options.js';
import { byPlace, orderedObject } from '../../common/values.js';
import { pairColumns } from '../../pairs/layouts.js';
import { filled, type TableLayout } from './header.js';
import { choosesByPlace } from './pair-header.js';

const NO_HEADER: Finding = {
  say: (_, [row]) =>
    `found no header, so the first row (${row}) is an example. If it is a header, pass --header with --prompt-field and --completion-field.`,
};
const HEADER: Finding = {
  say: (_, [row]) => `took the first row (${row}) for a header. If it is an example, pass --no-header.`,
};
const ABOVE_HEADER: Finding = { say: (count) => `ignored ${countOf(count, 'row')} above the header.` };

/** Turns the rows of a table into records: objects by column name, or arrays where there is no header. */
export class RowReader {
  private rowIndex = 0;
  private header?: string[];
  private keys?: string[];
  /** How many cells a row must have, once that is known. */
  width?: number;

  constructor(
    private readonly name: string,
    private readonly layout: TableLayout,
    private readonly options: BatchOptions,
  ) {}

  /** Undefined for a row that holds no data. Every row must be given, in order. */
  read(row: string[], place: string): PlacedRecord | undefined {
    const index = this.rowIndex++;
    const position = index - this.layout.headerRow;
    if (position === 0) return void this.readHeader(row, place);
    if (filled(row) === 0 || (index === 0 && /^sep=/i.test(row[0]))) return undefined;
    if (position < 0) return void this.note(ABOVE_HEADER, row);
    const { header } = this;
    // Files that were joined repeat their header.
    if (header && header.length > 1 && header.every((name, i) => row[i]?.trim() === name)) return undefined;
    if (this.options.pairs) return { value: this.fieldsOf(row, place), place, hasTextCells: true };
    return { value: header ? this.fieldsOf(row, place) : row, place };
  }

  private note(finding: Finding, row: string[]): void {
    const { pairs, notes } = this.options;
    if (pairs && (finding === ABOVE_HEADER || pairs.header === undefined))
      notes?.found(finding, this.name, [listNames(row, 4)]);
  }

  private readHeader(row: string[], place: string): void {
    const { columns = [], pairs } = this.options;
    const names = row.map((cell) => cell.trim());
    const isPaired = pairs !== undefined && !names.includes(pairs.textField ?? 'text');
    const twice = [...columns, ...(isPaired ? pairColumns(pairs) : [])].find(
      (column) => names.indexOf(column) !== names.lastIndexOf(column),
    );
    if (twice)
      throw new InputError(`${place}: more than one column is named "${printable(twice)}". Rename the others.`);
    this.header = names.slice(0, names.findLastIndex(Boolean) + 1);
    this.width = this.header.length;
    if (pairs && choosesByPlace(pairs)) this.note(HEADER, row);
  }

  private fieldsOf(row: string[], place: string): Record<string, unknown> {
    const { header } = this;
    if (this.width === undefined) this.note(NO_HEADER, row);
    this.width ??= this.layout.usualWidth;
    if (row.length < this.width || filled(row.slice(this.width)) > 0) {
      throw new InputError(
        `${place}: the row has ${row.length} cells but ${header ? 'the header has' : 'the others have'} ${this.width}. ` +
          'Complete the row, and put quotation marks around cells that hold a delimiter or a line break.',
      );
    }
    if (!header) return byPlace(row.slice(0, this.width));
    // Of columns that share a name the last one keeps it, and the others can still be chosen by place.
    const isShadowed = (name: string, i: number): boolean =>
      Boolean(this.options.pairs) && header.lastIndexOf(name) > i;
    this.keys ??= header.map((name, i) => (isShadowed(name, i) ? `${name} (column ${i + 1})`.trim() : name));
    return orderedObject(this.keys.map((name, i) => [name, row[i]]));
  }
}
