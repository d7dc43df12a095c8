import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines } from '../../../tooling/testing/pairs.js';
import { type PromptOptions, readPrompts } from '../src/index.js';
import { all, chat, pairFixture } from './read-pairs.js';

const { file } = scratchFiles();
const prompts = (name: string, content: string, options?: PromptOptions) =>
  all(readPrompts(file(name, content), options));

test('prompts are lines or records, with or without completions', async () => {
  expect(await prompts('a.txt', 'one\r\n\r\n{"two": 2}')).toEqual(['one', '{"two": 2}']);
  expect(await prompts('a.csv', 'prompt\none\ntwo\n')).toEqual(['one', 'two']);
  expect(await prompts('a.csv', 'id,word\n1,one\n', { promptField: 'word' })).toEqual(['one']);
  const records = [
    'one',
    { prompt: 'two' },
    { instruction: 'three', output: '3' },
    { messages: chat('a', 'b', 'c', 'd') },
  ];
  expect(await prompts('a.jsonl', asJsonLines(records))).toEqual(['one', 'two', 'three', chat('a', 'b', 'c')]);
  await expect(prompts('a.txt', '\n')).rejects.toThrow(/no prompt in it/);
});

test('a long string is one prompt', async () => {
  const long = 'word '.repeat(60_000);
  expect(await prompts('a.jsonl', asJsonLines([long]))).toEqual([long]);
});

test('keepBlank gives one prompt for each line', async () => {
  expect(await prompts('a.txt', '\none\n\n  \ntwo\n', { keepBlank: true })).toEqual(['', 'one', '', '  ', 'two']);
});

test.each<[string, string[]]>([
  ['{"prompt":"one"}\n\n{"prompt":1.50}\n', ['one', '1.50']],
  ['[{"question":"one","context":"two"}]', ['one\n\ntwo']],
  ['id,prompt\n1,one\n', ['one']],
  ['{"city":"Oslo"}\n{"city":"Rome"}\n', ['{"city":"Oslo"}', '{"city":"Rome"}']],
  ['one, two\nthree, four\n', ['one, two', 'three, four']],
])('where no name tells the format, %j shows it', async (content, expected) => {
  expect(await prompts('piped', content)).toEqual(expected);
});

test('there, a broken record is an error, and --format text takes lines as they are', async () => {
  await expect(prompts('piped', '{"prompt":"one"}\n{"prompt":\n')).rejects.toThrow(/line 2: not valid JSON/);
  expect(await prompts('piped', '{"prompt":"one"}', { format: 'text' })).toEqual(['{"prompt":"one"}']);
});

test('a file that trains a model gives it the same prompts', async () => {
  expect(await prompts('a.tsv', 'king\tKING\nhelms\tHELMS\n')).toEqual(['king', 'helms']);
  expect(await prompts('a.json', '{"prompt":["a","b"]}')).toEqual(['a', 'b']);
  expect(await prompts('a.train', '__label__a one\ntwo\n', { format: 'fasttext' })).toEqual(['one', 'two']);
  expect(await all(readPrompts(pairFixture('lexicon.xlsx'), { promptField: '1' }))).toEqual(['babu', 'tofe']);
});
