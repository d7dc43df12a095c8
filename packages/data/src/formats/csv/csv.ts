import { InputError } from '@entropy-moe/core';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { PlacedRecord, Splitter } from '../../common/options.js';
import { countLineBreaks } from '../../common/streams.js';
import { filled, parseRows, spacedCells } from './cells.js';
import type { CsvLayout } from './layout.js';

/** Turns a stream of CSV text into records: objects by column name, or arrays where there is no header. */
export class CsvSplitter implements Splitter {
  private pending = '';
  /** An unfinished row is parsed again only once it has doubled, so that a long one costs linear time. */
  private retryLength = 0;
  private line = 1;
  private rowIndex = 0;
  private header?: string[];

  constructor(
    private readonly name: string,
    private readonly layout: CsvLayout,
    private readonly columns: readonly string[] = [],
  ) {}

  push(chunk: string): PlacedRecord[] {
    this.pending += chunk;
    if (this.pending.length < this.retryLength) return [];
    const records = this.take(false);
    if (this.pending.length > LIMITS.record) {
      const remedy = 'Look for a quotation mark that is not closed, or save the data as text or JSON Lines.';
      throw tooLarge(`${this.name}, line ${this.line}`, 'the row', LIMITS.record, remedy);
    }
    this.retryLength = Math.min(2 * this.pending.length, LIMITS.record);
    return records;
  }

  end(): PlacedRecord[] {
    this.pending += '\n';
    return this.take(true);
  }

  private take(complete: boolean): PlacedRecord[] {
    const { delimiter, spaced, width = Number.POSITIVE_INFINITY } = this.layout;
    const { rows, errors, rest } = parseRows(this.pending, this.layout, complete);
    this.pending = rest;
    const records: PlacedRecord[] = [];
    for (const [index, cells] of rows.entries()) {
      const row = spaced ? spacedCells(cells, delimiter, this.header?.length ?? width) : cells;
      const place = `${this.name}, line ${this.line}`;
      if (index === errors[0]?.row) {
        throw new InputError(
          `${place}: a quoted cell is not closed properly. End it with " and write each " inside it twice.`,
        );
      }
      const position = this.rowIndex++ - this.layout.headerRow;
      if (position === 0) this.header = this.checkHeader(row, place);
      else if (position > 0 && this.holdsData(row)) records.push({ value: this.valueFor(row, place), place });
      this.line += row.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
    }
    return records;
  }

  private checkHeader(row: string[], place: string): string[] {
    const twice = this.columns.find((column) => row.filter((cell) => cell.trim() === column).length > 1);
    if (twice) throw new InputError(`${place}: more than one column is named "${twice}". Rename the others.`);
    const names = row.map((cell) => cell.trim());
    return names.slice(0, names.findLastIndex(Boolean) + 1);
  }

  /** Blank rows, Excel's `sep=` line and the repeated headers of joined files hold none. */
  private holdsData(row: string[]): boolean {
    if (filled(row) === 0 || (this.line === 1 && /^sep=/i.test(row[0]))) return false;
    return !(this.header && this.header.length > 1 && this.header.every((name, i) => row[i]?.trim() === name));
  }

  private valueFor(row: string[], place: string): unknown {
    const { header } = this;
    if (!header) return row;
    if (row.length < header.length || filled(row.slice(header.length)) > 0) {
      throw new InputError(
        `${place}: the row has ${row.length} cells but the header has ${header.length}. ` +
          'Complete the row, and put quotation marks around cells that hold a delimiter or a line break.',
      );
    }
    return Object.fromEntries(header.map((name, i) => [name, row[i]]));
  }
}
