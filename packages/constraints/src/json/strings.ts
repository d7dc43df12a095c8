// JSON strings of a length, a pattern or a format.
import { type CharacterSet, complement, union, utf8, within } from '../automaton/characters.js';
import { both, either, type Fragment, literal, literals, once, repeat, sequence } from '../automaton/fragments.js';
import { regexFragment } from '../automaton/regex.js';
import type { Keywords } from './keywords.js';

const HEX = '[0-9a-fA-F]';
/** A surrogate is only written as half of a pair. */
const ANY_CHARACTER = [
  String.raw`[^"\\\x00-\x1f]`,
  String.raw`\\["\\/bfnrt]`,
  String.raw`\\u([0-9a-cefA-CEF]${HEX}|[dD][0-7])${HEX}{2}`,
  String.raw`\\u[dD][89abAB]${HEX}{2}\\u[dD][c-fC-F]${HEX}{2}`,
].join('|');

const LEAP_YEAR = String.raw`(\d\d(0[48]|[2468][048]|[13579][26])|([02468][048]|[13579][26])00)`;
const DATE = String.raw`(\d{4}-((0[1-9]|1[0-2])-(0[1-9]|1\d|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)|${LEAP_YEAR}-02-29)`;
const MINUTE = String.raw`([01]\d|2[0-3]):[0-5]\d`;
const TIME = String.raw`${MINUTE}:[0-5]\d(\.\d{1,9})?(Z|[+-]${MINUTE})`;
const OCTET = String.raw`(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const LABEL = '[a-zA-Z0-9]([a-zA-Z0-9-]*[a-zA-Z0-9])?';

const FORMATS: Record<NonNullable<Keywords['format']>, string> = {
  date: DATE,
  time: TIME,
  'date-time': `${DATE}T${TIME}`,
  uuid: `${HEX}{8}(-${HEX}{4}){3}-${HEX}{12}`,
  ipv4: String.raw`${OCTET}(\.${OCTET}){3}`,
  email: String.raw`[\w%+-]+(\.[\w%+-]+)*@(${LABEL}\.)+${LABEL}`,
};

const ESCAPED: CharacterSet = [
  [0, 0x1f],
  [0x22, 0x22],
  [0x5c, 0x5c],
];

/** One character of a set, as `JSON.stringify` writes it. */
function inString(set: CharacterSet): Fragment {
  const escapes = ESCAPED.flatMap((range) => within(set, range)).flatMap(([low, high]) =>
    Array.from({ length: high - low + 1 }, (_, i) => JSON.stringify(String.fromCharCode(low + i)).slice(1, -1)),
  );
  const plain = utf8(complement(union([...complement(set), ...ESCAPED])));
  return escapes.length > 0 ? once(either([plain, literals(escapes)])) : plain;
}

let anyCharacter: Fragment | undefined;

export function stringFragment({ minLength = 0, maxLength, pattern, format }: Keywords): Fragment {
  anyCharacter ??= once(regexFragment(ANY_CHARACTER));
  const rules = [
    ...(pattern === undefined ? [] : [regexFragment(pattern, { write: inString, searches: true })]),
    ...(format === undefined ? [] : [regexFragment(FORMATS[format])]),
  ];
  if (rules.length === 0 || minLength > 0 || maxLength !== undefined)
    rules.push(repeat(anyCharacter, minLength, maxLength ?? Number.POSITIVE_INFINITY));
  return sequence(literal('"'), rules.reduce(both), literal('"'));
}
