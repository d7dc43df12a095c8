// Checks whose time and whose messages stay small, whatever a request's body holds.
import { InputError, validate } from '@entropy-moe/core';
import { z } from 'zod';
import { excerpt } from './http.js';

/** Faults that are named in a list, or among a request's fields. */
const MOST_FAULTS = 3;

/** As `z.array`, but it checks the length before any item, and stops at the first few faults. */
export function listOf<Item>(item: z.ZodType<Item>, most = Number.POSITIVE_INFINITY): z.ZodType<Item[]> {
  return z.unknown().transform((list, context): Item[] => {
    const refuse = (message: string, path: PropertyKey[] = []): never[] => {
      context.addIssue({ code: 'custom', message, path });
      return [];
    };
    if (!Array.isArray(list)) return refuse('must be a list');
    if (list.length > most) return refuse(`has ${list.length} items, and the limit is ${most}`);
    const items: Item[] = [];
    for (let i = 0, faults = 0; i < list.length && faults < MOST_FAULTS; i++) {
      const { success, data, error } = item.safeParse(list[i]);
      if (success) items.push(data);
      else faults++;
      if (error) refuse(error.issues[0].message, [i, ...error.issues[0].path]);
    }
    return items;
  });
}

/** The fields of a body. One that is null counts as absent, and any other that the schema lacks is refused. */
export function fieldsOf<Schema extends z.ZodObject>(schema: Schema, body: unknown): z.output<Schema> {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) return validate(schema, body, 'Request');
  const given = body as Record<string, unknown>;
  const names = Object.keys(given).filter((name) => given[name] !== null);
  const unknown = names.filter((name) => !Object.hasOwn(schema.shape, name));
  if (unknown.length > 0) {
    const named = unknown.slice(0, MOST_FAULTS).map((name) => JSON.stringify(excerpt(name)));
    const more = unknown.length > named.length ? ` and ${unknown.length - named.length} more` : '';
    throw new InputError(`Request: unknown field ${named.join(', ')}${more}. Check the spelling, or leave it out.`);
  }
  return validate(schema, Object.fromEntries(names.map((name) => [name, given[name]])), 'Request');
}
