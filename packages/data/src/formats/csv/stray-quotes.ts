// A quotation mark at the start of one cell and another at the end of a later one make a single, well-formed cell of
// all the rows between them.
import { countOf, type Finding } from '../../common/notes.js';

const SPLIT_QUOTES: Finding = {
  say: (_, [line]) =>
    `took the quotation mark on ${line} as text, since each line up to the next mark is a whole row. ` +
    'If they are one cell, save the table as CSV or JSON Lines.',
};

const SUSPECT_QUOTES: Finding = {
  say: (count, [line]) =>
    `in ${countOf(count, 'row')}, first on ${line}, a quoted cell runs over lines that look like whole rows. ` +
    'If the quotation marks are text, put the cells that have them in quotation marks, and write each inner one twice.',
};

/** The rows that a row of a table `width` cells wide really is, and what to say of it. */
export function splitAtStrayQuotes(
  row: string[],
  delimiter: string,
  width: number,
): { rows: string[][]; finding?: Finding } {
  const long = row.filter((cell) => cell.includes('\n'));
  if (width < 2 || long.length === 0) return { rows: [row] };
  const source = row.map((cell) => (cell.includes('\n') ? `"${cell}"` : cell)).join(delimiter);
  const rows = source.split('\n').map((line) => line.split(delimiter));
  const lines = rows.filter((cells) => cells.length > 1 || cells[0] !== '');
  // Lines of code start with a tab.
  const whole = lines.filter((cells) => cells.length === width && cells[0] !== '').length;
  // Many TSV files know no quoting. In CSV, or over only two lines, such a cell may well be meant.
  const isTsv = delimiter === '\t';
  // A mark inside the cell was written twice, by a program that knows quoting.
  const isSure = isTsv && whole > 2 && whole === lines.length && !long.some((cell) => cell.includes('"'));
  if (isSure) return { rows, finding: SPLIT_QUOTES };
  return { rows: [row], finding: whole >= Math.max(isTsv ? 2 : 3, 0.8 * lines.length) ? SUSPECT_QUOTES : undefined };
}
