// Records that come wrapped in an object, such as {"data": [{"text": "..."}]}.
import { InputError } from '@entropy-moe/core';
import { fieldOf, foldName, isObject, listNames } from '../../common/fields.js';
import { holdsChat } from '../../pairs/pairs.js';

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
export function wrappedList(value: unknown, field: string, place: string): RecordList | undefined {
  if (fieldOf(value, field) !== undefined) return undefined;
  const lists = listsWithText(value, field);
  if (lists.length > 1) {
    const paths = lists.map(({ path }) => `${path}.${field}`);
    throw new InputError(
      `${place}: more than one list holds records. Choose with --text-field among ${listNames(paths)}.`,
    );
  }
  // A chat is one record, though it holds a list.
  if (lists.length === 0 && holdsChat(value)) return undefined;
  const all = lists.length > 0 ? lists : [...listsIn(value, '', field)];
  return all.length === 1 ? all[0] : undefined;
}
