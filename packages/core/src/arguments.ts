// Checks for the mistakes that a caller without TypeScript can make.
import { InputError } from './errors.js';
import { nearestName } from './suggest.js';

/** @internal What sort of value this is, for the end of a message such as "… but got a list". */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (value instanceof Promise) return 'a promise (is an `await` missing?)';
  if (Array.isArray(value)) return 'a list';
  if (typeof value !== 'object') return `a ${typeof value}`;
  const name = value.constructor?.name;
  return name && name !== 'Object' ? `an instance of ${name}` : 'an object';
}

/** @internal Throws an `InputError` that starts with `source` if `options` has a value under a key that is not `known`. */
export function refuseUnknownOptions(options: object, known: readonly string[], source: string): void {
  const listed = known.length > 0 ? `The options are: ${known.join(', ')}.` : 'There are none.';
  if (typeof options !== 'object' || options === null || Array.isArray(options) || options instanceof Promise) {
    throw new InputError(`${source}: the options must be an object, but got ${kindOf(options)}. ${listed}`);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    const nearest = nearestName(key, known);
    const hint = nearest ? `Did you mean "${nearest}"?` : listed;
    throw new InputError(`${source}: unknown option ${JSON.stringify(key)}. ${hint}`);
  }
}
