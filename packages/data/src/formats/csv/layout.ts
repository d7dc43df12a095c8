import { foldName } from '../../common/fields.js';
import type { RecordOptions } from '../../common/options.js';
import { countLineBreaks } from '../../common/streams.js';
import { type Dialect, filled, NOTHING, parseRows } from './cells.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 50;

export interface CsvLayout extends Dialect {
  /** The index of the header row, or -1. */
  headerRow: number;
  /** Whether the header holds an expected column and the rows below it are as wide. */
  certain: boolean;
  /** How many cells the rows have, where every row of the sample agrees. Only for a spaced table. */
  width?: number;
}

function layoutFor(sample: string, delimiter: string, options: RecordOptions): CsvLayout & { score: number } {
  const quoted = parseRows(sample, { delimiter, quoteChar: '"' });
  // Many TSV files know no quoting, so that a quotation mark is a character like any other.
  const unquoted =
    delimiter === '\t' && quoted.errors.some(({ row = 0 }) => row < quoted.rows.length || !sample.includes('"\n'));
  const quoteChar = unquoted ? NOTHING : '"';
  const rows = (unquoted ? parseRows(sample, { delimiter, quoteChar }) : quoted).rows.slice(0, SAMPLE_ROWS);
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

/** The layout if there is a space after every delimiter, so that a delimiter without one may be part of a cell. */
function evenlySpaced(
  sample: string,
  delimiter: string,
  options: RecordOptions,
): (CsvLayout & { score: number }) | undefined {
  const layout = layoutFor(sample, `${delimiter} `, options);
  const table = parseRows(sample, layout)
    .rows.slice(Math.max(0, layout.headerRow))
    .filter((row) => filled(row) > 0);
  const width = table[0]?.length;
  const isEven = width > 1 && table.every((row) => row.length === width);
  return isEven ? { ...layout, delimiter, spaced: true, width } : undefined;
}

function hasSpacedHeader(sample: string, layout: CsvLayout): boolean {
  if (layout.headerRow < 0) return false;
  const above = parseRows(sample, layout).rows.slice(0, layout.headerRow);
  const line = above.length + countLineBreaks(above.flat().join(''));
  const header = sample.split('\n', line + 1)[line] ?? '';
  return header
    .replace(/"[^"]*"/g, '""')
    .trimEnd()
    .includes(`${layout.delimiter} `);
}

/** Finds the delimiter and the header from the start of a file. Ties go to `preferred`. */
export function detectLayout(sample: string, preferred: string, options: RecordOptions): CsvLayout {
  const declared = /^"?sep=(.)"?\n/i.exec(sample)?.[1];
  const layouts = (declared ? [declared] : [preferred, ...DELIMITERS]).map((delimiter) =>
    layoutFor(sample, delimiter, options),
  );
  const best = layouts.reduce((winner, layout) => (layout.score > winner.score ? layout : winner));
  if (best.delimiter === '\t' || best.delimiter === NOTHING) return best;
  const spaced = evenlySpaced(sample, best.delimiter, options);
  return spaced && spaced.score >= best.score ? spaced : { ...best, spaced: hasSpacedHeader(sample, best) };
}
