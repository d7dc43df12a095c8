// What the examples decide, without any training.
import { type AlignedSpelling, align, editOdds, promptParts, spellerOf } from '@entropy-moe/blt-model';
import { decode, END_OF_TURN, PAD, Random } from '@entropy-moe/core';
import { trainingConfig } from '@entropy-moe/trainer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { colourPairs, madeUpWords, soundPairs } from '../../../tooling/testing/pairs.js';
import { streamOf } from '../src/batches/stream.js';
import { PairDataset } from '../src/data/pairs/dataset.js';
import { storeExample } from '../src/data/pairs/encoding.js';
import { fitAligned } from '../src/data/templates/fit-aligned.js';
import { fitLabels } from '../src/data/templates/fit-labels.js';
import { PairMaker } from '../src/data/templates/made-up.js';
import { chooseSettings } from '../src/settings/settings.js';

function datasetOf(pairs) {
  const messagesOf = ({ prompt, completion, messages }) =>
    messages ?? [
      { role: 'user', content: prompt },
      { role: 'assistant', content: completion },
    ];
  return PairDataset.of(
    streamOf(Int32Array.from(pairs.flatMap((pair) => [...storeExample(messagesOf(pair))]))),
    undefined,
    chooseSettings({}),
  );
}
const words = madeUpWords(900);
const task = (make, count = 300) =>
  words.slice(0, count).map((word, i) => {
    const [prompt, completion] = make(word, words[i + 300], i);
    return { prompt, completion };
  });
const spellingOf = (pairs): AlignedSpelling => fitAligned(pairs).spelling;

test.each([
  ['classes', colourPairs(300), ['labels'], /4 labels; it ignores/],
  ['sounds', soundPairs(300), ['aligned'], /explains \d+%/],
  ['words in another order', task((a, b) => [`${a} ${b}`, `${b}, ${a}`]), ['plain'], /another order/],
  [
    'unrelated answers',
    task((a, b) => [a, b.replace(/./g, (letter, i) => String((letter.charCodeAt(0) * 7 + i) % 10))]),
    ['plain'],
    /explains only/,
  ],
  ['many numbers', task((a, _, i) => [a, String(i % 40)]), ['plain', 'labels'], /among 40 recurring/],
  [
    'stems that recur',
    task((_, __, i) => [words[i % 50] + ['s', 'ed', 'ing', 'er', 'ly', 'y'][Math.floor(i / 50)], words[i % 50]]),
    ['aligned'],
    /explains/,
  ],
  ['a few pairs, repeated', Array(10).fill(soundPairs(100)).flat(), ['aligned'], /explains/],
])('auto on %s', (_, pairs, templates, reason) => {
  const shortlist = datasetOf(pairs).candidates('auto');
  expect(shortlist.candidates.map(({ template }) => template)).toEqual(templates);
  expect(shortlist.reason).toMatch(reason);
});

test('chats are plain, and another template is refused with the reason', () => {
  const turns = ['Hi', 'Hello', 'Sky?', 'blue'].map((content, i) => ({ role: i % 2 ? 'assistant' : 'user', content }));
  const data = datasetOf([...colourPairs(50), ...Array(20).fill({ messages: turns })]);
  expect(data.candidates('auto').candidates.map(({ template }) => template)).toEqual(['plain']);
  expect(() => data.candidates('labels')).toThrow(
    /labels template cannot hold these examples: some examples are chats/,
  );
});

test('the fitted edits give each character its own sounds, also in a long text', () => {
  const odds = editOdds(spellingOf(soundPairs(300)).edits);
  const chunksOf = (text, units) => align(odds, [...text, ''], units).map((chunk) => chunk.join('+'));
  expect(chunksOf('xahob', 'K S A O B'.split(' '))).toEqual(['K+S', 'A', '', 'O', 'B', '']);
  const long = chunksOf('xahob'.repeat(200), Array(200).fill('K S A O B'.split(' ')).flat());
  expect(long).toEqual([...Array(200).fill(['K+S', 'A', '', 'O', 'B']).flat(), '']);
});

test('edits are fitted to paragraphs too', () => {
  const paragraph = (n) => words.slice(8 * n, 8 * n + 100).join(' ');
  const pairs = Array.from({ length: 30 }, (_, n) => ({
    prompt: paragraph(n),
    completion: paragraph(n).toUpperCase(),
  }));
  expect(fitAligned(pairs).explained).toBeGreaterThan(0.95);
});

test('an alignment uses every unit once and in order, whatever the lengths', () => {
  const odds = editOdds(spellingOf(soundPairs(50)).edits);
  const listOf = (...items) => fc.array(fc.constantFrom(...items), { maxLength: 80, size: 'max' });
  fc.assert(
    fc.property(listOf('a', 'x', 'h', '?'), listOf('A', 'K', 'S', '?'), (characters, units) => {
      const chunks = align(odds, [...characters, ''], units);
      expect([chunks.length, chunks.flat()]).toEqual([characters.length + 1, units]);
    }),
  );
});

test('tags are found at either end of a prompt, and words of the text are not taken for them', () => {
  const [tag, ending] = [(i) => ['N;SG', 'N;PL', 'V;PST'][i % 3], (i) => ['', 's', 'ed'][i % 3]];
  const first = spellingOf(task((a, _, i) => [`${tag(i)} ${a}`, a + ending(i)]));
  expect(promptParts(first, 'N;PL big cat')).toEqual({ tags: ['#N', '#PL'], characters: [...'big cat', ''] });
  expect(promptParts(first, 'cat').tags).toEqual([]);
  expect(spellingOf(task((a, _, i) => [`${a}\t${tag(i)}`, a + ending(i)])).tagWords).toBe(-1);
  expect(spellingOf(task((a) => [`the ${a}`, `The ${a}`])).tagWords).toBe(0);
});

test('syllables are taken apart where that leaves far fewer characters', () => {
  const hangul = (word) =>
    [...word]
      .map((letter, i) =>
        String.fromCodePoint(0xac00 + ((letter.charCodeAt(0) * 977 + i * 131 + word.length * 29) % 11_172)),
      )
      .join('');
  expect(spellingOf(task((a) => [hangul(a), `${hangul(a)}.`]))).toMatchObject({ form: 'NFD', composes: true });
  expect(spellingOf(task((a) => [`${a}é`, a]))).toMatchObject({ form: 'NFC', composes: false });
  // Here the form is the task.
  expect(spellingOf(task((a, _, i) => [i % 2 ? `${a}é` : `${a}e\u0301`, `${a}é`])).form).toBeNull();
});

test('a classifier ignores how a prompt is typed, unless a label goes with it', () => {
  const ignores = (make) => fitLabels(task(make), new Map()).ignores;
  const all = ['form', 'case', 'spaces', 'punctuation'];
  expect(ignores((a, _, i) => [i % 5 ? a : `${a.toUpperCase()}. `, String(i % 3)])).toEqual(all);
  expect(ignores((a, _, i) => (i % 9 ? [a, String(i % 9)] : [a.toUpperCase(), 'loud']))).toEqual(all.toSpliced(1, 1));
  expect(ignores((a, _, i) => (i % 2 ? [`${a}.`, 'says'] : [`${a}?`, 'asks']))).toEqual(all.slice(0, 3));
  // No label has one case, but some words differ by nothing else.
  expect(ignores((_, __, i) => [i % 2 ? words[i >> 1] : words[i >> 1].toUpperCase(), String(i % 3)])).not.toContain(
    'case',
  );
});

test('an answer that a template cannot give has no rows', () => {
  const speller = spellerOf(spellingOf(soundPairs(100)));
  expect(speller.rows('bad', 'B A D')).toHaveLength(2);
  expect(speller.rows('bad', 'B ☃ D')).toEqual([]);
});

test('a made-up example changes copied words alike in both texts, and leaves the rest', () => {
  const pairs = task((a, b) => [`dear ${a} ${b.toUpperCase()} 7`, `{"to":"${b}, ${a}"}`]);
  const [maker, random] = [new PairMaker(pairs), new Random(0)];
  const made = pairs.map((pair) => maker.make(pair, random)).filter(Boolean);
  expect(made.length).toBeGreaterThan(200);
  for (const { prompt, answer } of made) {
    const [, a, b] = /^dear (\S+) (\S+) 7$/.exec(prompt);
    expect(
      answer
        .map(({ text }) => text)
        .join('')
        .toUpperCase(),
    ).toBe(`{"to":"${b}, ${a}"}`.toUpperCase());
  }
  const longest = (list) => Math.max(...list.map(({ prompt }) => prompt.length));
  expect(longest(made)).toBeGreaterThan(1.3 * longest(pairs));
  expect(new PairMaker(soundPairs(100)).copiedShare).toBe(0);
});

test('what may have depended on a replaced word is not learnt from a made-up example', async () => {
  const pairs = task((a) => [a, `${a}: ${a.length}`]);
  const entropies = { read: async (stretches) => stretches.map(() => []), attachTo: async (rows) => rows };
  const rows = await datasetOf(pairs).microBatches(entropies, trainingConfig('tiny', { augmentation: 1 }))(0);
  const learnt = rows.map(({ targets }) => Buffer.from(decode(targets)).toString());
  const invented = learnt.filter((text) => !words.includes(text.split(':')[0]));
  expect(invented.length).toBeGreaterThan(rows.length / 2);
  expect(invented.filter((text) => /\d/.test(text))).toEqual([]);
  for (const { ids, targets } of rows)
    expect(targets.every((id, t) => id === PAD || id === (ids[t + 1] ?? END_OF_TURN))).toBe(true);
});
