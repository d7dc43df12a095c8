import { InputError } from '@entropy-moe/core';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { BatchOptions, PlacedRecord, Splitter } from '../../common/options.js';
import { countLineBreaks } from '../../common/strings.js';
import { RowReader } from '../table/rows.js';
import { parseRows, spacedCells } from './cells.js';
import type { CsvLayout } from './layout.js';
import { splitAtStrayQuotes } from './stray-quotes.js';

/** Turns a stream of CSV text into records. */
export class CsvSplitter implements Splitter {
  private pending = '';
  /** An unfinished row is parsed again only once it has doubled, so that a long one costs linear time. */
  private retryLength = 0;
  private line = 1;
  private readonly rows: RowReader;

  constructor(
    private readonly name: string,
    private readonly layout: CsvLayout,
    private readonly options: BatchOptions,
  ) {
    this.rows = new RowReader(name, layout, options);
  }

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
      if (index === errors[0]?.row) {
        throw new InputError(
          `${this.name}, line ${this.line}: a quoted cell is not closed properly. End it with " and write each " inside it twice.`,
        );
      }
      for (const row of this.rowsIn(spaced ? spacedCells(cells, delimiter, this.rows.width ?? width) : cells)) {
        const record = this.rows.read(row, `${this.name}, line ${this.line}`);
        if (record) records.push(record);
        this.line += row.reduce((lines, cell) => lines + countLineBreaks(cell), 1);
      }
    }
    return records;
  }

  private rowsIn(row: string[]): string[][] {
    const { delimiter, usualWidth } = this.layout;
    const { pairs, notes } = this.options;
    if (pairs?.compat) return [row];
    const { rows, finding } = splitAtStrayQuotes(row, delimiter, this.rows.width ?? usualWidth);
    if (finding) notes?.found(finding, this.name, [`line ${this.line}`]);
    return rows;
  }
}
