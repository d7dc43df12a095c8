// Hugging Face's `datasets` stores a class as its index, and the names of the classes in the file's metadata.
import { fieldOf } from '../../common/fields.js';
import { isObject, keysOf, orderedObject, UNLABELLED } from '../../common/values.js';
import { listOf, type Spell, spell } from './spelling.js';

export const METADATA_KEY = 'huggingface';

/** Undefined if the feature holds no class labels. */
function namesIn(feature: unknown, depth: number): Spell | undefined {
  if (depth > 8) return undefined;
  const names = fieldOf(feature, 'names');
  if (fieldOf(feature, '_type') === 'ClassLabel' && Array.isArray(names)) {
    return (index: bigint | number) => (Number(index) === -1 ? UNLABELLED : (names[Number(index)] ?? index));
  }
  if (Array.isArray(feature)) return namesIn(feature[0], depth + 1);
  if (typeof fieldOf(feature, '_type') === 'string') return namesIn(fieldOf(feature, 'feature'), depth + 1);
  if (!isObject(feature)) return undefined;
  const fields = new Map(keysOf(feature).map((key) => [key, throughLists(namesIn(feature[key], depth + 1))]));
  if (![...fields.values()].some(Boolean)) return undefined;
  return (struct: unknown) =>
    isObject(struct) ? orderedObject(keysOf(struct).map((key) => [key, spell(fields.get(key), struct[key])])) : struct;
}

/** A list of structs may be stored as a struct of lists, so a list is taken wherever it comes. */
function throughLists(how: Spell | undefined): Spell | undefined {
  const through: Spell = (value: unknown) => spell(Array.isArray(value) ? listOf(through) : how, value);
  return how && through;
}

/** Puts names in place of the indices in a row. Undefined if the metadata has none, or cannot be read. */
export function classNames(metadata: string | undefined): Spell | undefined {
  try {
    return namesIn(fieldOf(JSON.parse(metadata ?? ''), 'info.features'), 0);
  } catch {
    return undefined;
  }
}
