import { compileConstraint } from '@entropy-moe/constraints';
import { InputError, Random } from '@entropy-moe/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomPatterns, wholly } from '../../../tooling/testing/patterns.js';
import { randomMatch } from './walk.js';

test('a random pattern matches what the engine matches, read in either direction', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'abB7 ."\né父🌍'), maxLength: 4 }), {
    minLength: 30,
    maxLength: 30,
  });
  fc.assert(
    fc.property(randomPatterns, texts, fc.integer(), (regex, others, seed) => {
      const [constraint, engine, random] = [compileConstraint({ regex }), wholly(regex), new Random(seed)];
      for (const text of others) expect(constraint.matches(text), text).toBe(engine.test(text));
      const limit = constraint.start.shortest + random.integer(6);
      for (const backward of [false, true]) {
        const text = randomMatch(backward ? constraint.end : constraint.start, random, limit, backward);
        expect(text).toMatch(engine);
        expect(Buffer.byteLength(text)).toBeLessThanOrEqual(limit);
      }
    }),
    { numRuns: 300 },
  );
});

test.each(['\\p{L}', '[^\\p{Script=Han}]', '\\S', '.'])('%s has the characters that it has in the engine', (regex) => {
  const [constraint, engine] = [compileConstraint({ regex }), wholly(regex)];
  const codes = [
    ...Array(0x900).keys(),
    ...Array.from({ length: 9000 }, (_, n) => 0x900 + 123 * n),
    0xffff,
    0x10000,
    0x10ffff,
  ];
  const characters = codes.filter((code) => code < 0xd800 || code > 0xdfff).map((code) => String.fromCodePoint(code));
  expect(characters.filter((one) => constraint.matches(one) !== engine.test(one))).toEqual([]);
});

test.each([[[0xc0, 0x80]], [[0xed, 0xa0, 0x80]], [[0xf4, 0x90, 0x80, 0x80]], [[0xe2, 0x82]], [[0x80]]])(
  'the bytes %j are no text',
  (bytes) => expect(compileConstraint({ regex: '[^]*' }).matches(Uint8Array.from(bytes))).toBe(false),
);

test.each([
  ['^a$|^(b|c$)', 'c'],
  ['\\d\\-\\d', '1-2'],
  ['{"a": \\d+}', '{"a": 12}'],
  ['', ''],
  [/^é+$/u, 'éé'],
  ['(a|b)*a(a|b){40}', `ba${'b'.repeat(40)}`],
])('%s matches %j, and no more', (regex, text) => {
  const constraint = compileConstraint({ regex });
  expect([constraint.matches(text), constraint.matches(`${text}!`)]).toEqual([true, false]);
});

test.each([
  ['a(?=b)b', /lookahead is not supported: \(\?=b\) at character 2/],
  ['(?<!a)b', /lookbehind is not supported/],
  ['(a)\\1', /a backreference is not supported/],
  ['\\ba', /a word boundary is not supported/],
  ['a^b', /a \^ that is not at the start/],
  ['(a$)+', /a \$ that is not at the end/],
  ['(?i:a)', /a group with flags/],
  [/a/i, /the flag i/],
  ['(a', /no valid regular expression.*Unterminated group/],
  ['\\Aa\\z', /no valid regular expression/],
  ['a{,3}', /no valid regular expression/],
  ['[[:alpha:]]', /no valid regular expression/],
  ['a[]', /no text can match/],
  ['((a{1000}){1000}){1000}', /too large.*1,000,000 states/],
  ['((){99999}){99999999}', /too large/],
  [`${'('.repeat(30_000)}${')'.repeat(30_000)}`, /nested too deeply/],
])('%#: a pattern is refused by name', (regex, message) => {
  expect(() => compileConstraint({ regex })).toThrow(message);
  expect(() => compileConstraint({ regex })).toThrow(InputError);
});

test('choices are taken as they are, and a list that has changed is compiled anew', () => {
  const choices = ['a', 'ab', 'a.*', 'é'];
  const matching = () => ['', 'a', 'ab', 'abc', 'a.*', 'é', 'e'].filter(compileConstraint({ choices }).matches);
  expect(matching()).toEqual(choices);
  choices.push('e');
  expect(matching()).toEqual(choices);
  expect(() => compileConstraint({ choices: [] })).toThrow(/choices: must not be empty/);
  expect(() => compileConstraint({ choices, regex: 'a' })).toThrow(/one of choices, regex and jsonSchema/);
});
