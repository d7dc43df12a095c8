import { compileConstraint } from '@entropy-moe/constraints';
import { Random } from '@entropy-moe/core';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomPatterns } from '../../../tooling/testing/patterns.js';
import { randomMatch } from './walk.js';

const ajv = addFormats(new Ajv2020({ strict: false }));
const some = (model) => fc.record(model, { requiredKeys: ['type'], noNullPrototype: true });
const typed = (type, model) => some({ type: fc.constant(type), ...model });
const bound = fc.oneof(
  fc.integer({ min: -120, max: 120 }),
  fc.integer({ min: -2000, max: 2000 }).map((n) => n / 1000),
);
const bounds = { minimum: bound, maximum: bound, exclusiveMinimum: bound, exclusiveMaximum: bound };
const name = fc.constantFrom('a', 'b', 'c"', 'é');

const randomSchemas = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(
      typed('integer', bounds),
      typed('number', bounds),
      typed('string', { minLength: fc.nat(2), maxLength: fc.nat(5), pattern: randomPatterns }),
      fc
        .constantFrom('date', 'time', 'date-time', 'uuid', 'ipv4', 'email')
        .map((format) => ({ type: 'string', format })),
      fc.constantFrom(
        true,
        { type: ['boolean', 'null'] },
        { const: { a: [1] } },
        { type: 'string', enum: ['a', 1, '\n'] },
      ),
    ),
    typed('array', {
      ...{ items: tie('schema'), prefixItems: fc.array(tie('schema'), { minLength: 1, maxLength: 2 }) },
      ...{ minItems: fc.nat(3), maxItems: fc.nat(4) },
    }),
    typed('object', {
      properties: fc.dictionary(name, tie('schema'), { noNullPrototype: true }),
      required: fc.uniqueArray(name),
      additionalProperties: fc.oneof(fc.constant(false), tie('schema')),
    }),
    fc.array(tie('schema'), { minLength: 1, maxLength: 2 }).map((anyOf) => ({ anyOf })),
  ),
})).schema;

function compiledUnlessEmpty(jsonSchema) {
  try {
    return compileConstraint({ jsonSchema });
  } catch (error) {
    expect(error.message).toMatch(/no text can match|too large/);
  }
}

test('whatever a random schema lets through is valid under it', () => {
  fc.assert(
    fc.property(randomSchemas, fc.integer(), (schema, seed) => {
      const constraint = compiledUnlessEmpty(schema);
      fc.pre(Boolean(constraint));
      const [isValid, random] = [ajv.compile(schema), new Random(seed)];
      for (let turn = 0; turn < 8; turn++) {
        const text = randomMatch(constraint.start, random, constraint.start.shortest + random.integer(40));
        expect(isValid(JSON.parse(text)), text).toBe(true);
      }
    }),
    { numRuns: 50 },
  );
});

test('a number is let through exactly if it is within its bounds', () => {
  fc.assert(
    fc.property(fc.oneof(typed('integer', bounds), typed('number', bounds)), fc.array(bound), (schema, others) => {
      const [constraint, isValid] = [compiledUnlessEmpty(schema), ajv.compile(schema)];
      for (const value of [...others, ...Object.values(schema).filter(Number.isFinite)])
        expect(constraint?.matches(String(value)) ?? false, String(value)).toBe(isValid(value));
    }),
  );
});

const PERSON = {
  $defs: { tag: { type: 'string', pattern: '^#' } },
  type: 'object',
  properties: {
    name: { type: 'string' },
    age: { type: 'integer' },
    tags: { type: 'array', items: { $ref: '#/$defs/tag' } },
  },
  required: ['name'],
};

test.each([
  ['{"name":"Zoë \\"Z\\" \\u00e9\\ud83c\\udf0d"}', true],
  ['{"age": 7, "name": "", "tags": ["#a", "#"]}', true],
  [JSON.stringify({ name: 'a', tags: ['#a'] }, null, 4), true],
  ['{"age":7}', false],
  ['{"name":"a","name":"b"}', false],
  ['{"name":"a",}', false],
  ['{"name":"\\ud83c"}', false],
  ['{"name":"a","tags":["a"]}', false],
])('%s as a person: %s', (text, matches) =>
  expect(compileConstraint({ jsonSchema: PERSON }).matches(text)).toBe(matches),
);

test('an object of many properties has them in their order, without the optional ones if need be', () => {
  const properties = Object.fromEntries([...'abcdefghij'].map((key) => [key, { const: 0 }]));
  const { matches } = compileConstraint({ jsonSchema: { properties, required: ['c', 'e'] } });
  const texts = ['ce', 'acdej', 'ec', 'c', 'e', ''].map((keys) => `{${[...keys].map((key) => `"${key}":0`)}}`);
  expect(texts.map(matches)).toEqual([true, true, false, false, false, false]);
});

test('a oneOf is supported where a property tells its schemas apart', () => {
  const kind = (name) => ({ type: 'object', properties: { kind: { const: name } }, required: ['kind'] });
  const { matches } = compileConstraint({ jsonSchema: { oneOf: [kind('a'), kind('b'), { type: 'null' }] } });
  expect(['{"kind":"b"}', 'null', '{"kind":"c"}'].map(matches)).toEqual([true, true, false]);
});

test.each([
  [{ properties: { n: { multipleOf: 2 } } }, /at #\/properties\/n: the keyword "multipleOf" is not supported/],
  [{ items: { $ref: '#' } }, /a recursive \$ref is not supported/],
  [{ $ref: 'other.json' }, /a \$ref that does not begin with #/],
  [{ $ref: '#/$defs/none' }, /leads nowhere/],
  [{ oneOf: [{ type: 'number' }, { type: 'integer' }] }, /a oneOf whose schemas may overlap/],
  [{ allOf: [{}, {}] }, /allOf: is supported with one schema only/],
  [{ anyOf: [{}], required: ['a'] }, /required beside anyOf/],
  [{ uniqueItems: true }, /uniqueItems: is not supported/],
  [{ format: 'uri' }, /format: "uri" is not supported/],
  [{ pattern: '(?=a)' }, /at #\/pattern: lookahead is not supported/],
  [{ type: 'text' }, /type: must be one or more of/],
  [{ minimum: 2, maximum: 1 }, /no text can match/],
  [{ maxLength: 1e9 }, /too large/],
  [[], /a schema is an object or a boolean, but got a list/],
])('%j is refused by name', (jsonSchema, message) => expect(() => compileConstraint({ jsonSchema })).toThrow(message));
