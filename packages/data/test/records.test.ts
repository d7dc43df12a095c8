// JSON, CSV and Arrow as other tools and people write them.
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { readDocuments, readJsonFile } from '../src/index.js';
import { fixture, read, texts } from './read.js';

const { file } = scratchFiles();

describe('spaces after delimiters', () => {
  test('in the header alone, or in some rows', async () => {
    expect(await texts(fixture('space-header.csv'))).toEqual(['Hello there, my friend.', 'Good night, dear moon.']);
    expect(await texts(fixture('space-mixed.csv'))).toEqual([
      'We must keep the peace.',
      'The budget is in balance, this year.',
      'Our farms and cities grow.',
    ]);
  });

  test.each<[string, string[]]>([
    ['id, text\n1,a\n2, b\n3,   "c, d"\n4," e"\n', ['a', 'b', 'c, d', ' e']],
    ['Title\n"id"; "text"\n1;a\n2; b\n', ['a', 'b']],
    ['id,text\n1, "a, ""b""\nc"\n2,"d, ""e"""\n', ['a, "b"\nc', 'd, "e"']],
    ['id, text\n1, costs 1,000 dollars\n2,"a, b"\n', ['costs 1,000 dollars', 'a, b']],
    ['text, id\n"a, b",1\n c, 2\n', ['a, b', ' c']],
    ['id,text\n1, a\n2, "Hi" she said\n3, "open\n', [' a', ' "Hi" she said', ' "open']],
  ])('%j', async (content, documents) => {
    expect(await texts(file('a.csv', content))).toEqual(documents);
  });

  test.each(['id, text', 'id,text'])('wherever the chunks of a long file end, under %j', async (header) => {
    const documents = Array.from({ length: 20_000 }, (_, i) => `${i}, "a"\n, "b",`);
    const rows = documents.map((text, i) => `${i},${' '.repeat(i % 3)}"${text.replaceAll('"', '""')}"\n`);
    expect(await texts(file('a.csv', `${header}\n${rows.join('')}`))).toEqual(documents);
  });

  test('a row with a cell too many is an error', async () => {
    await expect(texts(file('a.csv', 'id, text\n2,Hello, world\n'))).rejects.toThrow(/line 2: the row has 3 cells/);
  });
});

test("Python's NaN and Infinity are null, except in strings and configs", async () => {
  const content = '{"a":NaN,"text":"NaN \\" NaN \\\\","b":[-Infinity,Infinity]}\n{"text":NaN}\n';
  expect(await read(file('a.jsonl', content))).toMatchObject({ documents: ['NaN " NaN \\'], stats: { skipped: 1 } });
  const long = 'word '.repeat(100_000);
  expect(await texts(file('a.json', `[{"a":NaN,"text":"${long}"}]`))).toEqual([long]);
  await expect(readJsonFile(file('a.json', '{"rate":NaN}'))).rejects.toThrow(/not valid JSON/);
});

// The longer list is some megabytes, and so is streamed.
describe.each([3, 3000])('a list of %i records in an object', (count) => {
  const documents = Array.from({ length: count }, (_, i) => `document ${i} ]}`.padEnd(800, '.'));
  const records = documents.map((text) => ({ tags: [{}], text }));
  const json = (value: object, indent = 0): string => file('a.json', JSON.stringify(value, null, indent));

  test('is found', async () => {
    expect(await texts(json({ data: records }))).toEqual(documents);
    const nested = { authors: [{ name: 'a' }], result: { ids: [1], rows: records, next: null }, links: [{}] };
    expect(await texts(json(nested, 2))).toEqual(documents);
  });

  test('one of several must be named', async () => {
    const path = json({ train: records, test: [{ text: 'other' }] });
    await expect(texts(path)).rejects.toThrow(/--text-field among "train.text", "test.text"/);
    expect(await texts(path, { textField: 'train.text' })).toEqual(documents);
    expect(await texts(path, { textField: 'test.text' })).toEqual(['other']);
  });

  test("yields to the object's own text", async () => {
    expect(await texts(json({ text: 'whole', segments: records }))).toEqual(['whole']);
  });

  test('errors name the item and its fields', async () => {
    await expect(texts(json({ data: records }), { textField: 'body' })).rejects.toThrow(
      /"data", item 1: .*"tags", "text"/,
    );
  });
});

test('a long list in an object is passed on before its end has been read', async () => {
  const stream = readDocuments([file('a.json', `{"data":[${`{"text":"${'word'.repeat(100)}"},`.repeat(4000)}`)]);
  await expect(Readable.from(stream).toArray()).rejects.toThrow(/the file ends/);
  expect(stream.stats.documents).toBe(4000);
});

test('compressed Arrow files from pyarrow', async () => {
  expect(await texts(fixture('lz4.feather'))).toEqual(
    await texts(fixture('stories.txt'), { separator: '<|endoftext|>' }),
  );
  expect(await texts(fixture('zstd.feather'))).toEqual(['first '.repeat(50_000), 'é']);
  await expect(texts(fixture('zstd.feather'), { maxUnpackedBytes: 1000 })).rejects.toThrow(/--max-unpacked/);
});
