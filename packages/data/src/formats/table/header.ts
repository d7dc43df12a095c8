// Which row of a table is its header.
import { foldName } from '../../common/fields.js';
import type { RecordOptions } from '../../common/options.js';

/** The header is looked for among this many rows. */
export const SAMPLE_ROWS = 50;

export interface TableLayout {
  /** The first rows. */
  rows: string[][];
  /** How many cells most of them have. */
  usualWidth: number;
  /** The index of the header row, or -1. */
  headerRow: number;
  /** Whether the header holds an expected column. */
  named: boolean;
  /** Whether it does, and the rows below it are as wide. */
  certain: boolean;
}

export const filled = (row: string[]): number => row.filter((cell) => /\S/.test(cell)).length;

export function findHeader(rows: string[][], options: RecordOptions): TableLayout {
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
    const even = rows.slice(named + 1).every((row) => filled(row) === 0 || row.length === width);
    return { rows, usualWidth: usual, headerRow: named, named: true, certain: width > 1 && even && named < 10 };
  }
  const hasHeader = options.header === undefined || options.header === true;
  const full = rows.findIndex((row) => row.length === usual && filled(row) > usual / 2);
  const first = Math.max(
    0,
    rows.findIndex((row) => filled(row) > 0),
  );
  const headerRow = !hasHeader ? -1 : full >= 0 ? full : first;
  return { rows, usualWidth: usual, headerRow, named: false, certain: false };
}
