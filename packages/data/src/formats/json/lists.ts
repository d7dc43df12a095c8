// Records that come wrapped in an object, such as {"data": [{"text": "..."}]}.
import { InputError } from '@entropy-moe/core';
import { fieldOf, foldName, listNames } from '../../common/fields.js';
import type { Finding, Notes } from '../../common/notes.js';
import type { PairRequest } from '../../common/options.js';
import { isObject, keysOf } from '../../common/values.js';
import { CHAT_FIELDS, sidesIn } from '../../pairs/layouts.js';

export interface RecordList {
  /** The keys that lead to the list, joined by dots. */
  path: string;
  items: unknown[];
  /** Makes an item into a record in which the text field, as the user gave it, is found. */
  toRecord(item: unknown): unknown;
}

/** The lists of objects that are reached from `value` through objects alone. */
function* listsIn(value: unknown, prefix: string, field: string, depth = 0): Generator<RecordList> {
  if (!isObject(value) || depth > 8) return;
  for (const [key, child] of Object.entries(value)) {
    const path = prefix + key;
    if (!Array.isArray(child)) yield* listsIn(child, `${path}.`, field, depth + 1);
    else if (isObject(child.find((item) => item !== null))) {
      // A field such as `train.text` names the list too.
      const named = foldName(field).startsWith(`${foldName(path)}.`);
      const nest = (item: unknown): unknown => path.split('.').reduceRight((inner, name) => ({ [name]: inner }), item);
      yield { path, items: child, toRecord: named ? nest : (item) => item };
    }
  }
}

/** The lists in `value` that have a record with the text field. None if `value` has the field itself. */
export function listsWithText(value: unknown, field: string): RecordList[] {
  if (fieldOf(value, field) !== undefined) return [];
  return [...listsIn(value, '', field)].filter(({ items, toRecord }) =>
    items.some((item) => fieldOf(toRecord(item), field) !== undefined),
  );
}

/** The list that a top-level value stands for, if any. A sole list without the field counts, so that errors show its fields. */
export function wrappedList(value: unknown, field: string, place: string, pairs?: PairRequest): RecordList | undefined {
  if (fieldOf(value, field) !== undefined) return undefined;
  const readsPairs = pairs !== undefined && !pairs.compat && (pairs.textField ?? 'text') === 'text';
  const sidesOf = (item: unknown): string[] => (readsPairs && isObject(item) && sidesIn(keysOf(item), pairs)) || [];
  const sides = sidesOf(value);
  // An answer may be a list of things that each have a text.
  const lists = listsWithText(value, field).filter(({ path }) => !sides.slice(1).includes(path));
  if (lists.length > 1) {
    const paths = lists.map(({ path }) => `${path}.${field}`);
    throw new InputError(
      `${place}: more than one list holds records. Choose with --text-field among ${listNames(paths)}.`,
    );
  }
  if (lists.length === 1) return lists[0];
  // A chat or a pair is one record, though it holds a list.
  if (sides.length > 0 || CHAT_FIELDS.some((name) => Array.isArray(fieldOf(value, name)))) return undefined;
  const all = [...listsIn(value, '', field)];
  const candidates = all.length > 1 ? all.filter(({ items }) => sidesOf(items[0]).length > 0) : all;
  if (candidates.length <= 1) return candidates[0];
  const paths = listNames(candidates.map(({ path }) => path));
  throw new InputError(`${place}: more than one list holds pairs: ${paths}. Save each as a file of its own.`);
}

const BESIDE_LIST: Finding = {
  say: (_, names) => `ignored what stands beside the list of records: ${listNames(names, 20)}.`,
};

export function noteWrapper(value: unknown, { path }: RecordList, notes: Notes, file: string): void {
  const others = keysOf(value as object).filter((key) => !`${path}.`.startsWith(`${key}.`));
  if (others.length > 0) notes.found(BESIDE_LIST, file, others);
}
