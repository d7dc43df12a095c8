// From a JSON schema to a fragment. Every text that it reads is valid under the schema, though not every valid one is read.
import { InputError } from '@entropy-moe/core';
import { both, either, type Fragment, literal, literals } from '../automaton/fragments.js';
import { regexFragment } from '../automaton/regex.js';
import { arrayOf, mapOf, objectOf } from './containers.js';
import { type JsonType, type Keywords, keywordsOf } from './keywords.js';
import { numberFragment } from './numbers.js';
import { stringFragment } from './strings.js';

/** An automaton cannot count brackets, so a value that the schema leaves open nests no deeper than this. */
const OPEN_DEPTH = 4;

const KEYWORDS_OF_TYPE: [JsonType, RegExp][] = [
  ['object', /[pP]ropert|^required/],
  ['array', /[iI]tems$/],
  ['string', /Length$|^pattern|^format/],
  ['number', /imum$/],
];

function openValue(depth: number): Fragment {
  const text = stringFragment({});
  const scalars = [text, numberFragment({}, false), literals(['true', 'false', 'null'])];
  if (depth === 0) return either(scalars);
  const inner = openValue(depth - 1);
  return either([...scalars, mapOf(text, inner), arrayOf([], inner, 0, Number.POSITIVE_INFINITY)]);
}

const FIRST_BYTES = { object: '{', array: '[', string: '"', number: '0-9\\-', integer: '', boolean: 'tf', null: 'n' };
const beginningAs = (types: JsonType[]): Fragment =>
  regexFragment(`[${types.map((type) => FIRST_BYTES[type]).join('')}][^]*`);

const valuesOf = (keywords: Keywords): unknown[] | undefined =>
  'const' in keywords ? [keywords.const] : keywords.enum;
const typesOf = ({ type }: Keywords): JsonType[] | undefined => (type ? [type].flat() : undefined);

/** `anyOrder`: the properties of small objects may come in any order, and not only in that of the schema. */
export function schemaFragment(root: unknown, anyOrder: boolean): Fragment {
  const open = openValue(OPEN_DEPTH);
  /** Undefined while it is being read. */
  const referenced = new Map<string, Fragment | undefined>();

  function resolve(pointer: string, place: string): unknown {
    const [origin, ...path] = pointer.split('/');
    if (origin !== '#')
      throw new InputError(`at ${place}: a $ref that does not begin with #/ is not supported: ${pointer}.`);
    return path.reduce((parent: unknown, part) => {
      const key = part
        .replace(/(%[\da-f]{2})+/gi, decodeURIComponent)
        .replaceAll('~1', '/')
        .replaceAll('~0', '~');
      if (Object.hasOwn(Object(parent), key)) return (parent as Record<string, unknown>)[key];
      throw new InputError(`at ${place}: the $ref ${pointer} leads nowhere.`);
    }, root);
  }

  function reference(pointer: string, place: string): Fragment {
    if (!referenced.has(pointer)) {
      referenced.set(pointer, undefined);
      referenced.set(pointer, value(resolve(pointer, place), pointer));
    }
    const fragment = referenced.get(pointer);
    if (fragment) return fragment;
    throw new InputError(`at ${place}: a recursive $ref is not supported: ${pointer}.`);
  }

  /** True if no value is valid under both: by its type, by a fixed value, or by a property that tells them apart. */
  function areApart(schemas: unknown[], place: string): boolean {
    const pair = schemas.map((schema) => keywordsOf(schema ?? true, place));
    if (pair.some(({ $ref }) => $ref))
      return areApart(
        pair.map(({ $ref }, i) => ($ref ? resolve($ref, place) : schemas[i])),
        place,
      );
    const disjoint = ([a, b]: (unknown[] | undefined)[]): boolean =>
      !!a && !!b && a.every((item) => Object(item) !== item && !b.includes(item));
    const types = pair.map((keywords) => typesOf(keywords)?.map((type) => type.replace('integer', 'number')));
    if (disjoint(types) || disjoint(pair.map(valuesOf))) return true;
    const tells = (name: string): boolean =>
      areApart(
        pair.map(({ properties }) => properties?.[name]),
        place,
      );
    return pair.some(({ type }) => type === 'object') && pair.some(({ required }) => required?.some(tells));
  }

  function combined(name: 'anyOf' | 'oneOf' | 'allOf', schemas: unknown[], place: string): Fragment {
    const options = schemas.map((schema, i) => value(schema, `${place}/${name}/${i}`));
    const overlaps = (one: unknown, i: number): boolean =>
      schemas.slice(0, i).some((other) => !areApart([one, other], place));
    if (name !== 'oneOf' || !schemas.some(overlaps)) return either(options);
    throw new InputError(`at ${place}: a oneOf whose schemas may overlap is not supported. Use anyOf.`);
  }

  function object(keywords: Keywords, place: string): Fragment {
    const { properties = {}, required = [], additionalProperties = true, propertyNames } = keywords;
    const other = value(additionalProperties, `${place}/additionalProperties`);
    const names = [...new Set([...Object.keys(properties), ...required])];
    if (names.length === 0) {
      const key = value(propertyNames ?? true, `${place}/propertyNames`);
      return mapOf(key === open ? stringFragment({}) : both(key, stringFragment({})), other);
    }
    if (propertyNames !== undefined)
      throw new InputError(`at ${place}: propertyNames beside properties or required is not supported.`);
    const members = names.map((name) => ({
      name,
      value: Object.hasOwn(properties, name) ? value(properties[name], `${place}/properties/${name}`) : other,
      required: required.includes(name),
    }));
    return objectOf(members, anyOrder);
  }

  function array(keywords: Keywords, place: string): Fragment {
    const { prefixItems = [], items = true, minItems = 0, maxItems = Number.POSITIVE_INFINITY } = keywords;
    const first = prefixItems.map((item, i) => value(item, `${place}/prefixItems/${i}`));
    const other = value(items, `${place}/items`);
    return minItems > maxItems ? either([]) : arrayOf(first, other, minItems, maxItems);
  }

  function ofType(type: JsonType, keywords: Keywords, place: string): Fragment {
    if (type === 'object') return object(keywords, place);
    if (type === 'array') return array(keywords, place);
    if (type === 'null') return literal('null');
    if (type === 'boolean') return literals(['true', 'false']);
    if (type !== 'string') return numberFragment(keywords, type === 'integer');
    try {
      return stringFragment(keywords);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`at ${place}/pattern: ${error.message}`) : error;
    }
  }

  function value(schema: unknown, place: string): Fragment {
    const keywords = keywordsOf(schema, place);
    const names = Object.keys(keywords);
    // Without a type, a schema is taken to be about the types that its keywords are for.
    const types =
      typesOf(keywords) ??
      KEYWORDS_OF_TYPE.flatMap(([type, own]) => (names.some((name) => own.test(name)) ? [type] : []));
    const rules: Fragment[] = [];
    for (const name of ['$ref', 'anyOf', 'oneOf', 'allOf'] as const) {
      if (keywords[name] === undefined) continue;
      const beside = names.find((other) => other !== name && other !== 'type');
      if (beside) throw new InputError(`at ${place}: ${beside} beside ${name} is not supported.`);
      rules.push(name === '$ref' ? reference(keywords.$ref as string, place) : combined(name, keywords[name], place));
    }
    for (const values of [keywords.enum, 'const' in keywords ? [keywords.const] : undefined]) {
      if (values) rules.push(literals(values.map((item) => JSON.stringify(item))));
    }
    const [only] = rules;
    // Where the type is all that is added, the first byte tells it.
    if (only && keywords.type && names.length === 2 && !types.includes('integer'))
      return both(only, beginningAs(types));
    if (keywords.type || types.length > 0) rules.push(either(types.map((type) => ofType(type, keywords, place))));
    return rules.length > 0 ? rules.reduce(both) : open;
  }

  return value(root, '#');
}
