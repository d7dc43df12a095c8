import { en } from 'zod/locales';
import * as z from 'zod/mini';
import { InputError } from './errors.js';
import { nearestName } from './suggest.js';

/** Values by dotted key, such as `{ 'global.layers': 4 }`. */
export type Overrides = Record<string, unknown>;

type Tree = Record<string, unknown>;

const isTree = (value: unknown): value is Tree => typeof value === 'object' && value !== null && !Array.isArray(value);

/** @internal Every leaf of a settings object by its dotted key. Arrays count as leaves. */
export function flattenSettings(settings: object, prefix = ''): Overrides {
  return Object.fromEntries(
    Object.entries(settings).flatMap(([key, value]) =>
      isTree(value) ? Object.entries(flattenSettings(value, `${prefix}${key}.`)) : [[prefix + key, value]],
    ),
  );
}

function unknownKey(key: string, known: string[]): InputError {
  const nearest = nearestName(key, known);
  const hint = nearest ? `Did you mean "${nearest}"?` : `The settings are: ${known.join(', ')}.`;
  return new InputError(`Unknown setting "${key}". ${hint}`);
}

/** Unlike `structuredClone`, it parts two keys that hold the same object, so that changing one leaves the other. */
function copyTree(value: unknown): unknown {
  if (!isTree(value)) return structuredClone(value);
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, copyTree(child)]));
}

/** @internal A copy of `settings` with the overrides applied. A key that `settings` lacks is an error. */
export function applyOverrides<T extends object>(settings: T, overrides: Overrides): T {
  const result = copyTree(settings) as T;
  const known = Object.keys(flattenSettings(settings));
  for (const [key, value] of Object.entries(flattenSettings(overrides))) {
    if (!known.includes(key)) throw unknownKey(key, known);
    const path = key.split('.');
    const parent = path.slice(0, -1).reduce((tree, name) => tree[name] as Tree, result as Tree);
    parent[path[path.length - 1]] = value;
  }
  return result;
}

/** @internal Validates a value, or throws an `InputError` that starts with `source` and names each wrong key. */
export function validate<Schema extends z.core.$ZodType>(
  schema: Schema,
  value: unknown,
  source: string,
): z.output<Schema> {
  const result = z.safeParse(schema, value, { error: en().localeError });
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => (path.length ? `${path.join('.')}: ` : '') + message);
  throw new InputError(`${source}: ${problems.join('; ')}`);
}
