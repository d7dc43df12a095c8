import type { RecordOptions } from '../../common/options.js';
import { countLineBreaks } from '../../common/strings.js';
import { filled, findHeader, SAMPLE_ROWS, type TableLayout } from '../table/header.js';
import { type Dialect, NOTHING, parseRows } from './cells.js';

const DELIMITERS = [',', ';', '\t', '|'];

export interface CsvLayout extends Dialect, TableLayout {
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
  const table = findHeader(rows, options);
  if (table.named) {
    const width = rows[table.headerRow].length;
    return { ...table, delimiter: width > 1 ? delimiter : NOTHING, quoteChar, score: 1000 + width };
  }
  const usual = table.usualWidth;
  const even = rows.filter((row) => row.length === usual && filled(row) > 0).length;
  // Text is full of commas, and seldom has a tab on every line by chance.
  const rarity = delimiter === '\t' ? 0.5 : 0;
  const score = usual > 1 ? even + rarity + usual / 1000 - quoted.errors.length / 100 : 0;
  return { ...table, delimiter, quoteChar, score };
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
