// Typed tables have a space after some or all delimiters. The parser knows a quoted cell only by a quotation mark
// right after the delimiter, so the spaces before one are taken out first.
import Papa from 'papaparse';

/** Stands for "none": a code point that Unicode keeps out of text. */
export const NOTHING = '\uffff';

export interface Dialect {
  delimiter: string;
  quoteChar: string;
  /** Whether a space after a delimiter is no part of the cell. */
  spaced?: boolean;
}

/** Only complete rows, and in `rest` the text after them. */
export interface ParsedRows {
  rows: string[][];
  errors: Papa.ParseError[];
  rest: string;
}

const AFTER_CELL = /[^\S\n]*(.|\n|$)/sy;

/** The mark that closes the cell opened at `open`, or -1. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}

/**
 * Drops the spaces before each quoted cell, and in a spaced table starts its content with `NOTHING`, so that it can be
 * told from the others. Doing so twice changes nothing. `undecided` starts at a cell whose end has not come yet.
 */
function tidyQuotedCells(
  text: string,
  { delimiter, spaced }: Dialect,
  complete: boolean,
): { tidy: string; undecided: string } {
  let tidy = '';
  let copied = 0;
  for (let open = text.indexOf('"'); open >= 0; open = text.indexOf('"', open + 1)) {
    let start = open;
    while (text[start - 1] === ' ') start--;
    if (text[start - 1] !== delimiter && open > 0 && text[open - 1] !== '\n') continue;
    const close = closingQuote(text, open);
    AFTER_CELL.lastIndex = close + 1;
    const next = close < 0 ? '' : AFTER_CELL.exec(text)?.[1];
    if (next === '' && !complete) return { tidy: tidy + text.slice(copied, start), undecided: text.slice(start) };
    if (next !== delimiter && next !== '\n') continue;
    const mark = spaced && text[open + 1] !== NOTHING ? NOTHING : '';
    if (mark || start < open) {
      tidy += `${text.slice(copied, start)}"${mark}`;
      copied = open + 1;
    }
    open = close;
  }
  return { tidy: tidy + text.slice(copied), undecided: '' };
}

/** The rows of `text` that are closed by a line break. Those of a spaced table have yet to go through `spacedCells`. */
export function parseRows(text: string, dialect: Dialect, complete = false): ParsedRows {
  const { delimiter, quoteChar } = dialect;
  const isTyped = delimiter.length === 1 && delimiter !== NOTHING && /\S/.test(delimiter);
  const { tidy, undecided } = isTyped ? tidyQuotedCells(text, dialect, complete) : { tidy: text, undecided: '' };
  const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser({
    delimiter,
    quoteChar,
    newline: '\n',
  }).parse(tidy, 0, !complete);
  return { rows: data, errors, rest: tidy.slice(meta.cursor) + undecided };
}

/** Takes each delimiter that no space follows for part of a cell, as in "costs 1,000". */
function joinUnspaced(row: string[], delimiter: string): string[] {
  const cells = [row[0]];
  for (const cell of row.slice(1)) {
    const isJoined = cell[0] !== ' ' && cell[0] !== NOTHING && cells[cells.length - 1][0] !== NOTHING;
    cells.push(isJoined ? cells.pop() + delimiter + cell : cell);
  }
  return cells;
}

/** The cells of a row in a spaced table that is `width` cells wide. */
export function spacedCells(row: string[], delimiter: string, width: number): string[] {
  // In "2,Hello, world" the first comma ends an id, and the row is too wide.
  const startsWithId = /^\d+$/.test(row[0]) && /^[^\d ]/.test(row[1] ?? '');
  const joined = row.length > width && !startsWithId ? joinUnspaced(row, delimiter) : row;
  const cells = joined.length === width ? joined : row;
  return cells.map((cell, i) => (cell[0] === NOTHING || (i > 0 && cell[0] === ' ') ? cell.slice(1) : cell));
}
