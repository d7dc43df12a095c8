import { shownNumber } from './numbers.js';
import type { Workbook } from './workbook.js';
import { type Attributes, cellText, parseXml, RichText } from './xml.js';

export interface SheetRow {
  /** As the sheet shows it, from 1. */
  number: number;
  /** Up to the last one that is not empty. */
  cells: string[];
}

/** From 0, for a reference such as `AB12`. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  return letters ? [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1 : undefined;
}

function shown({ t: type, s: style = '0' }: Attributes, stored: string, workbook: Workbook): string {
  if (type === 's') return stored === '' ? '' : (workbook.strings[Number(stored)] ?? '');
  if (type === 'b') return stored === '1' ? 'TRUE' : 'FALSE';
  if (type === 'str' || type === 'd') return cellText(stored);
  return shownNumber(stored, workbook.formats[Number(style)], workbook.countsFrom1904);
}

/** The rows that hold something. `onNoValue` hears of each error such as `#N/A`, and each formula never computed. */
export async function* readSheet(workbook: Workbook, onNoValue: () => void): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  const rich = new RichText();
  let row: SheetRow = { number: 0, cells: [] };
  let column = -1;
  let cell: { attributes: Attributes; stored: string; isFormula?: boolean } = { attributes: {}, stored: '' };
  function closeCell(): void {
    const { attributes, stored, isFormula } = cell;
    const inline = rich.take();
    const hasNoValue = attributes.t === 'e' || (isFormula && stored === '' && attributes.t !== 'str');
    if (hasNoValue) onNoValue();
    const text = hasNoValue ? '' : inline || shown(attributes, stored, workbook);
    if (text === '') return;
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = text;
  }
  const steps = parseXml(workbook.sheet, {
    open(name, attributes) {
      if (name === 'row') [row, column] = [{ number: Number(attributes.r) || row.number + 1, cells: [] }, -1];
      else if (name === 'c') [cell, column] = [{ attributes, stored: '' }, columnOf(attributes.r) ?? column + 1];
      else rich.open(name);
    },
    close(name, text) {
      if (name === 'v') cell.stored = text;
      else if (name === 'f') cell.isFormula = true;
      else if (name === 'c') closeCell();
      else if (name === 'row' && row.cells.length > 0) rows.push(row);
      else rich.close(name, text);
    },
  });
  for await (const _ of steps) yield rows.splice(0);
}
