// Plain text: encodings, separators and hints.
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { fixture, read, texts } from './read.js';

const { file, folder } = scratchFiles();

describe('encodings', () => {
  test.each([
    ['windows-1252', 'It’s “fine” – €5\n'],
    ['shift_jis', '今日は天気がよい\n'],
    ['utf-16le', 'It’s “fine”\n'],
  ])('UTF-8 beside %s stays as it is, with a note', async (encoding, old) => {
    const root = folder({ 'new.txt': 'Café crème\n', 'old.txt': iconv.encode(old, encoding), 'plain.txt': 'a b c\n' });
    const { documents, notes } = await read(root, { encoding });
    expect(documents).toEqual(['Café crème\n', old, 'a b c\n']);
    expect(notes[0]).toMatch(`new.txt as UTF-8, which it is, and not as ${encoding}.`);
    expect(notes.join()).not.toContain('old.txt');
  });

  test('the choice waits for bytes outside ASCII, and looks past the first', async () => {
    const [ascii, options] = ['word '.repeat(300_000), { encoding: 'latin1' }];
    for (const [text, encoding] of [
      [`${ascii}é${ascii}é\n`, 'utf8'],
      [`${ascii}Ã©${ascii.slice(0, 90_000)}é\n`, 'latin1'],
    ] as const) {
      expect((await texts(file('a.txt', Buffer.from(text, encoding)), options))[0] === text).toBe(true);
    }
    const mixed = file('a.txt', Buffer.from(`${ascii}Ã©${ascii}é\n`, 'latin1'));
    await expect(texts(mixed, options)).rejects.toThrow(/byte offset 3000002 .* though the file starts as UTF-8/);
  });

  test('ISO-2022-JP is read when named, and hinted at when not', async () => {
    const path = fixture('iso-2022-jp.txt');
    const documents = ['今日は天気がよいので、公園まで歩きました。\n'.repeat(5)];
    expect(await read(path, { encoding: 'iso-2022-jp' })).toMatchObject({ documents, notes: [] });
    expect((await read(path)).notes).toEqual([expect.stringContaining('pass --encoding iso-2022-jp')]);
  });
});

describe('separators', () => {
  test('stories are what their records are', async () => {
    const { documents, stats, notes } = await read(fixture('stories.txt'), { separator: '<|endoftext|>' });
    expect(documents.slice(0, 5)).toEqual(await texts(fixture('jsonl-as.txt'), { format: 'jsonl' }));
    expect([stats.documents, stats.skipped, notes]).toEqual([6, 0, []]);
  });

  test('lines, in text and in records', async () => {
    expect(await texts(file('a.txt', 'a\r\n\r\n b \r\nc'), { lines: true })).toEqual(['a', ' b ', 'c']);
    const { documents, stats } = await read(file('a.jsonl', '{"text":"a\\nb"}\n{"text":null}\n"c"'), { lines: true });
    expect([documents, stats.skipped]).toEqual([['a', 'b', 'c'], 1]);
  });

  test.each(['<|end|>', '\n\n', '\n---\n', '𞤁'])('%j is found across chunks', async (separator) => {
    const documents = Array.from({ length: 30_000 }, (_, i) => `𞤀<|\n${i}𞤀`);
    documents.push('long 𞤀\n-'.repeat(100_000));
    expect(await texts(file('a.txt', documents.join(`\n${separator}\n`)), { separator })).toEqual(documents);
  });

  test('one that never occurs is noted', async () => {
    expect((await read(file('a.txt', 'a'), { separator: '</s>' })).notes).toEqual([
      'The separator "</s>" occurs nowhere in the data.',
    ]);
  });
});

test.each([
  [fixture('jsonl-as.txt'), '--format jsonl.'],
  [file('a.txt', '[{"text":"a"}]'), '--format json.'],
  [file('a.txt', 'id,text\n1,a\n'), '--format csv.'],
  [fixture('stories.txt'), "--separator '<|endoftext|>'."],
])('a text that seems to hold many documents gets a hint: %#', async (path, hint) => {
  expect(await read(path)).toMatchObject({ stats: { documents: 1 }, notes: [expect.stringContaining(hint)] });
});

test('no hint goes against a format that was asked for', async () => {
  expect((await read(fixture('jsonl-as.txt'), { format: 'text' })).notes).toEqual([]);
});
