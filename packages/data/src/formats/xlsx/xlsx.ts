import { listNames } from '../../common/fields.js';
import { countOf, type Finding } from '../../common/notes.js';
import type { BatchOptions, PlacedRecord } from '../../common/options.js';
import { peek } from '../../common/streams.js';
import { damaged } from '../../compression/errors.js';
import type { ByteSource } from '../../io/byte-source.js';
import { openSeekable } from '../../io/seekable.js';
import { findHeader, SAMPLE_ROWS } from '../table/header.js';
import { chooseLayout } from '../table/pair-header.js';
import { RowReader } from '../table/rows.js';
import { readSheet, type SheetRow } from './sheet.js';
import { openWorkbook } from './workbook.js';

const OTHER_SHEETS: Finding = { say: (_, names) => `read the first sheet only, and not ${listNames(names, 10)}.` };
const NO_VALUE: Finding = {
  isWarning: true,
  say: (count) => `took ${countOf(count, 'cell')} with an error, or with a formula that was never computed, as empty.`,
};
const NO_COLUMN: Finding = { say: (count) => `ignored the cells beside the table in ${countOf(count, 'row')}.` };

/** `sheet` goes before each row's place. */
async function* recordsOf(
  batches: AsyncIterable<SheetRow[]>,
  name: string,
  sheet: string,
  options: BatchOptions,
): AsyncGenerator<PlacedRecord[]> {
  const { start, all } = await peek(batches, SAMPLE_ROWS);
  const sample = start.flat().slice(0, SAMPLE_ROWS);
  // A table need not start in the first column, and a sheet leaves out the empty cells that end a row.
  const left = Math.min(...sample.map(({ cells }) => cells.findIndex(Boolean)));
  const width = Math.max(...sample.map(({ cells }) => cells.length)) - left;
  const cut = (cells: string[], length: number): string[] => Array.from({ length }, (_, i) => cells[left + i] ?? '');
  const first = sample.map(({ cells }) => cut(cells, width));
  const reader = new RowReader(
    name,
    chooseLayout((how) => findHeader(first, how), options, true),
    options,
  );
  for await (const rows of all) {
    yield rows.flatMap(({ number, cells }) => {
      const length = reader.width ?? width;
      if (cells.length > left + length || cells.findIndex(Boolean) < left) options.notes?.found(NO_COLUMN, name);
      return reader.read(cut(cells, length), `${name}, ${sheet}row ${number}`) ?? [];
    });
  }
}

/** The rows of an Excel workbook's first sheet, with each cell as the sheet shows it. */
export async function* readXlsx(source: ByteSource, options: BatchOptions): AsyncGenerator<PlacedRecord[]> {
  const { name } = source;
  const { notes } = options;
  const file = await openSeekable(source);
  try {
    const workbook = await openWorkbook(file, source);
    const [first, ...others] = workbook.sheetNames;
    if (others.length > 0) notes?.found(OTHER_SHEETS, name, others);
    yield* recordsOf(
      readSheet(workbook, () => notes?.found(NO_VALUE, name)),
      name,
      others.length > 0 ? `sheet ${listNames([first])}, ` : '',
      options,
    );
  } catch (error) {
    throw damaged(name, 'xlsx', error);
  } finally {
    await file.close();
  }
}
