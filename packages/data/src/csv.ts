import { InputError } from '@entropy-moe/core';
import Papa from 'papaparse';
import { foldName } from './fields.js';
import { LIMITS, tooLarge } from './limits.js';
import type { PlacedRecord, RecordOptions } from './options.js';
import { countLineBreaks } from './streams.js';

const DELIMITERS = [',', ';', '\t', '|'];
/** Stands for "none": a code point that Unicode keeps out of text. */
const NOTHING = '\uffff';
const SAMPLE_ROWS = 50;

export interface CsvLayout {
  delimiter: string;
  quoteChar: string;
  /** The index of the header row, or -1. */
  headerRow: number;
  /** Whether the header holds an expected column and the rows below it are as wide. */
  certain: boolean;
}

/** The rows of `text` that are closed by a line break. */
function parse(text: string, delimiter: string, quoteChar: string, complete = false): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, quoteChar, newline: '\n' }).parse(text, 0, !complete);
}

const filled = (row: string[]): number => row.filter((cell) => /\S/.test(cell)).length;

function layoutFor(sample: string, delimiter: string, options: RecordOptions): CsvLayout & { score: number } {
  const quoted = parse(sample, delimiter, '"');
  // Many TSV files know no quoting, so that a quotation mark is a character like any other.
  const unquoted =
    delimiter === '\t' && quoted.errors.some(({ row = 0 }) => row < quoted.data.length || !sample.includes('"\n'));
  const quoteChar = unquoted ? NOTHING : '"';
  const rows = (unquoted ? parse(sample, delimiter, quoteChar) : quoted).data.slice(0, SAMPLE_ROWS);
  const widths = rows.filter((row) => filled(row) > 0).map((row) => row.length);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  const [usual = 1] = widths.toSorted((a, b) => Math.sign(b - 1) - Math.sign(a - 1) || count(b) - count(a) || b - a);

  const expected = new Set(options.header === false ? [] : options.columns?.map(foldName));
  const matches = rows.map((row) => row.filter((cell) => expected.has(foldName(cell))).length);
  // A title such as "Text" is not the header of a wider table; nor is one telling cell enough where there may be none.
  const needed = options.header === 'auto' ? 2 : 1;
  const wide = rows.findIndex((row, i) => matches[i] >= needed && filled(row) > 1 && row.length === usual);
  const named = wide >= 0 && wide < 10 ? wide : matches.findIndex((found) => found >= needed);
  if (named >= 0) {
    const width = rows[named].length;
    const below = rows.slice(named + 1).filter((row) => filled(row) > 0);
    const even = below.every((row) => row.length === width);
    const certain = width > 1 && even && named < 10;
    return { delimiter: width > 1 ? delimiter : NOTHING, quoteChar, headerRow: named, certain, score: 1000 + width };
  }
  const hasHeader = options.header === undefined || options.header === true;
  const full = rows.findIndex((row) => row.length === usual && filled(row) > usual / 2);
  const first = Math.max(
    0,
    rows.findIndex((row) => filled(row) > 0),
  );
  const headerRow = !hasHeader ? -1 : full >= 0 ? full : first;
  const score = usual > 1 ? count(usual) + usual / 1000 - quoted.errors.length / 100 : 0;
  return { delimiter, quoteChar, headerRow, certain: false, score };
}

/** Finds the delimiter and the header from the start of a file. Ties go to `preferred`. */
export function detectLayout(sample: string, preferred: string, options: RecordOptions): CsvLayout {
  const declared = /^"?sep=(.)"?\n/i.exec(sample)?.[1];
  const layouts = (declared ? [declared] : [preferred, ...DELIMITERS]).map((delimiter) =>
    layoutFor(sample, delimiter, options),
  );
  const best = layouts.reduce((winner, layout) => (layout.score > winner.score ? layout : winner));
  if (best.delimiter === '\t') return best;
  // Typed tables often have a space after every delimiter, which is then no part of the cells.
  const spaced = layoutFor(sample, `${best.delimiter} `, options);
  const table = parse(sample, spaced.delimiter, '"')
    .data.slice(Math.max(0, spaced.headerRow))
    .filter((row) => filled(row) > 0);
  const isEven = table.every((row) => row.length > 1 && row.length === table[0].length);
  return isEven && spaced.score >= best.score ? spaced : best;
}

/** Turns a stream of CSV text into records: objects by column name, or arrays where there is no header. */
export class CsvSplitter {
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
    const { data, errors, meta } = parse(this.pending, this.layout.delimiter, this.layout.quoteChar, complete);
    this.pending = this.pending.slice(meta.cursor);
    const records: PlacedRecord[] = [];
    for (const [index, row] of data.entries()) {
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
