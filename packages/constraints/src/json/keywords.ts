// The keywords of JSON Schema that are supported. Any other is refused, since passing over it would break the guarantee.
import { InputError, kindOf, validate } from '@entropy-moe/core';
import * as z from 'zod/mini';

const TYPES = ['object', 'array', 'string', 'number', 'integer', 'boolean', 'null'] as const;
export type JsonType = (typeof TYPES)[number];

/** These say nothing about which values are valid. */
const NOTES = new Set(
  '$schema $id $comment $defs definitions title description default examples deprecated readOnly writeOnly'.split(' '),
);

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const count = z.int().check(z.nonnegative());
const type = z.enum(TYPES);
const schemas = z.array(z.unknown());

const schema = z.partial(
  z.object({
    type: z.union([type, z.array(type)], `must be one or more of ${TYPES.join(', ')}`),
    const: z.json(),
    enum: z.array(z.json()),
    $ref: z.string(),
    anyOf: schemas,
    oneOf: schemas,
    allOf: schemas.check(z.length(1, 'is supported with one schema only')),
    properties: z.custom<Record<string, unknown>>(isRecord, 'must be an object'),
    required: z.array(z.string()),
    additionalProperties: z.unknown(),
    propertyNames: z.unknown(),
    items: z.unknown().check(z.refine((items) => !Array.isArray(items), 'as a list is not supported. Use prefixItems')),
    prefixItems: schemas,
    minItems: count,
    maxItems: count,
    uniqueItems: z.literal(false, 'is not supported'),
    minLength: count,
    maxLength: count,
    pattern: z.string(),
    format: z.enum(['date', 'time', 'date-time', 'uuid', 'ipv4', 'email'], {
      error: ({ input, values }) =>
        `${JSON.stringify(input)} is not supported. Use one of ${(values as string[]).join(', ')}`,
    }),
    minimum: z.number(),
    maximum: z.number(),
    exclusiveMinimum: z.number(),
    exclusiveMaximum: z.number(),
  }),
);

export type Keywords = z.output<typeof schema>;

/** The keywords of one schema, whose inner schemas are still unread. `place` is its JSON pointer. */
export function keywordsOf(given: unknown, place: string): Keywords {
  if (typeof given === 'boolean') return given ? {} : { enum: [] };
  if (!isRecord(given))
    throw new InputError(`at ${place}: a schema is an object or a boolean, but got ${kindOf(given)}.`);
  const entries = Object.entries(given).filter(([name, value]) => !NOTES.has(name) && value !== undefined);
  const unknown = entries.find(([name]) => !Object.hasOwn(schema.shape, name));
  if (unknown) throw new InputError(`at ${place}: the keyword ${JSON.stringify(unknown[0])} is not supported.`);
  return validate(schema, Object.fromEntries(entries), `at ${place}`);
}
