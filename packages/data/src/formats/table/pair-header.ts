// The header of a table that may hold pairs, which often has none.
import { foldName } from '../../common/fields.js';
import type { BatchOptions, PairRequest, RecordOptions } from '../../common/options.js';
import { isPlace, namedFields, namesFields, pairColumns, sidesIn } from '../../pairs/layouts.js';
import { filled, type TableLayout } from './header.js';

/** Words that are far more often part of a column's name than a whole first entry. */
const COLUMN_WORDS = new Set(
  (
    'id idx index key q text title body content sentence sentences word words lemma label labels class category tag tags ' +
    'name value description review comment message summary question questions answer answers prompt completion input ' +
    'output source target src tgt query response original translation pronunciation phonemes ipa english col column'
  ).split(' '),
);

const isNameLike = (cell: string): boolean =>
  /^([\p{L}_][\p{L}\p{M}\p{N}_]*([ ./-][\p{L}\p{M}\p{N}_]+){0,2})?$/u.test(cell.trim()) && cell.length <= 40;

function hasColumnWord(cell: string): boolean {
  const name = foldName(cell);
  return !name.includes(' ') && name.split(/[_.\d]+/).some((word) => COLUMN_WORDS.has(word));
}

const TRAITS = [/^[\s\d.,+-]+$/, /\p{Ll}/u, /\p{Lu}/u, /[^\0-\x7f]/, /[.!?]\s*$/];

/** Whether a cell is of another sort than all those below it. */
function standsOut(cell: string, below: string[]): boolean {
  const differsIn = (trait: RegExp): boolean => below.every((other) => trait.test(other) !== trait.test(cell));
  if (below.length < 5) return below.length > 0 && differsIn(TRAITS[0]);
  const isOutsideClasses = new Set(below).size <= below.length / 5 && !below.includes(cell);
  return isOutsideClasses || TRAITS.some(differsIn) || below.every((other) => other.length > 3 * cell.length + 10);
}

function looksLikeHeader([first = [], ...below]: string[][]): boolean {
  // What pandas writes for columns that have no names.
  if (first.join() === '0,1' && !below.every((row) => row.every((cell) => /^\d+$/.test(cell)))) return true;
  const column = (i: number): string[] => below.map((row) => row[i] ?? '').filter((cell) => cell !== '');
  return first.every(isNameLike) && first.some((cell, i) => hasColumnWord(cell) || standsOut(cell, column(i)));
}

type Detect<Layout> = (options: RecordOptions) => Layout;

const rowsFrom = (rows: string[][], start: number): string[][] => rows.slice(start).filter((row) => filled(row) > 0);

/** Fields are given by place, so the first row may be anything. */
function layoutByPlace<Layout extends TableLayout>(detect: Detect<Layout>, pairs: PairRequest): Layout {
  const headed = detect({});
  const rows = rowsFrom(headed.rows, headed.headerRow);
  const areNames = namedFields(pairs).every((field) => rows[0]?.includes(field));
  return (pairs.header ?? (areNames || looksLikeHeader(rows))) ? headed : detect({ header: false });
}

/** Whether the row that was taken for a header is rather an entry, such as the word "text" in a dictionary. */
function isEntry({ rows, headerRow, named }: TableLayout, pairs: PairRequest): boolean {
  const row = rows[headerRow] ?? [];
  const above = rows.slice(0, headerRow).filter((one) => filled(one) > 0);
  const followsEntries = above.length > 2 && above.every((one) => filled(one) === 2);
  if (followsEntries && (above.length >= 10 || !row.every(isNameLike))) return true;
  return !named && sidesIn(row, pairs) === undefined && !looksLikeHeader(rowsFrom(rows, headerRow));
}

/** `detect` finds the layout for some expected columns. `isTable` says that the file cannot be plain text instead. */
export function chooseLayout<Layout extends TableLayout>(
  detect: Detect<Layout>,
  options: BatchOptions,
  isTable: boolean,
): Layout {
  const { pairs } = options;
  if (!pairs) return detect(options);
  if (pairs.header === false) return detect({ header: false });
  if (choosesByPlace(pairs)) return layoutByPlace(detect, pairs);
  const plain = detect(options);
  const paired = detect({ columns: pairColumns(pairs), header: 'auto' });
  // Of two rows that look like a header, the later one is data.
  const isOnlyHeader = isTable && !plain.named && sidesIn(paired.rows[paired.headerRow] ?? [], pairs) !== undefined;
  const isPaired = paired.named && (paired.headerRow <= plain.headerRow || isOnlyHeader);
  const layout = isPaired ? paired : plain;
  const isOpen = isTable && !(pairs.compat || pairs.header || namesFields(pairs)) && pairs.textField === undefined;
  if (!isOpen || !isEntry(layout, pairs)) return layout;
  const bare = detect({ header: false });
  const rows = rowsFrom(bare.rows, 0);
  const pairCount = rows.filter((row) => row.length >= 2 && filled(row.slice(2)) === 0).length;
  return pairCount >= 0.9 * rows.length ? { ...bare, usualWidth: 2 } : layout;
}

export const choosesByPlace = (pairs: PairRequest): boolean =>
  !pairs.compat && namesFields(pairs) && namedFields(pairs).every(isPlace);
