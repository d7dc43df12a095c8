// A quotation mark at the start of one cell and another at the end of a later one make a single, well-formed cell of
// all the rows between them.
import { countOf, type Finding } from '../../common/notes.js';

export const SPLIT_QUOTES: Finding = {
  say: (_, [line]) =>
    `took the quotation mark on ${line} as text, since each line up to the next mark is a whole row. ` +
    'If they are one cell, save the table as CSV or JSON Lines.',
};

export const SUSPECT_QUOTES: Finding = {
  isWarning: true,
  say: (count, [line]) =>
    `in ${countOf(count, 'row')}, first on ${line}, a quoted cell runs over lines that each look like a whole row. ` +
    'If the quotation marks are text, put the cells that have them in quotation marks, and write each inner one twice.',
};

/** The lines of a row, if with its quotation marks taken as text each is a row of `width` cells or blank. */
export function swallowedRows(row: string[], delimiter: string, width: number): string[][] | undefined {
  const long = row.filter((cell) => cell.includes('\n'));
  // A mark inside the cell was written twice, by a program that knows quoting.
  if (width < 2 || long.length === 0 || long.some((cell) => cell.includes('"'))) return undefined;
  const source = row.map((cell) => (cell.includes('\n') ? `"${cell}"` : cell)).join(delimiter);
  const rows = source.split('\n').map((line) => line.split(delimiter));
  // Lines of code start with a tab.
  const isRow = (cells: string[]): boolean => (cells[0] === '' ? cells.length === 1 : cells.length === width);
  return rows.every(isRow) ? rows : undefined;
}
