import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { InputError } from '@entropy-moe/core';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { readDocuments, readJsonFile, readRecords, readTextFile } from '../src/index.js';
import { read, texts } from './read.js';

const { file, folder } = scratchFiles();

const DOCS = ['Café "au" lait; a, b', 'two\nlines \u2028 and 𞤀 \\', ' третий\t'];
const quote = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
const table = (delimiter: string) =>
  `id${delimiter}text\n${DOCS.map((text, i) => `${i}${delimiter}${quote(text)}\n`).join('')}`;
const JSONL = DOCS.map((text, id) => `${JSON.stringify({ id, text })}\n`).join('');
const parquet = (data: (string | null)[], options = {}) =>
  Buffer.from(parquetWriteBuffer({ columnData: [{ name: 'Text', data, type: 'STRING' }], ...options }));
const arrow = (format: 'stream' | 'file') =>
  tableToIPC(tableFromArrays({ id: [1, 2, 3], text: DOCS }), { format }) as Uint8Array;

const SAVES: Record<string, (text: string) => string | Uint8Array> = {
  'as it is': (text) => text,
  'byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.replace(/\n$/, ''),
  'gzip in two members': (text) =>
    Buffer.concat([Buffer.from(text).subarray(0, 9), Buffer.from(text).subarray(9)].map((part) => gzipSync(part))),
};

describe.each(Object.entries(SAVES))('saved with %s', (_, save) => {
  test.each([
    ['a.jsonl', JSONL],
    ['A.JSONL', JSONL.replaceAll('"text"', '"TEXT"').replaceAll('\n', '\n \n')],
    ['lines.json', JSONL],
    ['no-extension', JSONL],
    [
      'a.json',
      JSON.stringify(
        DOCS.map((text) => ({ text, more: [{ a: ']' }] })),
        null,
        2,
      ),
    ],
    ['strings.jsonl', JSON.stringify(DOCS)],
    ['a.csv', table(',')],
    ['semicolons.CSV', table(';').replace('text', ' Text ')],
    ['title.csv', `My corpus, first part\n\n${table(',')}\n,\n`],
    ['excel.csv', `sep=;\nText;\n${table(';')}`],
    ['column.csv', `text\n${DOCS.map(quote).join('\n')}\n`],
    ['spaces.csv', table(', ')],
    ['a.tsv', table('\t')],
    ['table', table(',')],
  ])('%s', async (name, content) => {
    expect(await texts(file(name, save(content)))).toEqual(DOCS);
  });

  test('plain text and configs', async () => {
    const text = `${DOCS.join('\n\n')}\n`;
    expect(await texts(file('a.txt', save(text)))).toEqual([text]);
    expect(await readJsonFile(file('config.json', save('{\n  "é": 1\n}\n')))).toEqual({ é: 1 });
  });
});

test('Parquet and Arrow, packed or not', async () => {
  for (const bytes of [parquet(DOCS), parquet(DOCS, { rowGroupSize: 2 }), arrow('stream'), arrow('file')]) {
    expect(await texts(file('data', bytes))).toEqual(DOCS);
    expect(await texts(file('data.gz', gzipSync(bytes)))).toEqual(DOCS);
  }
});

test.each(['SNAPPY', 'UNCOMPRESSED'])('Parquet pages and dictionaries outlive reused memory: %s', async (codec) => {
  for (const distinct of [3, 900]) {
    const docs = Array.from({ length: 900 }, (_, i) => `document ${i % distinct}`);
    expect(await texts(file('a.parquet', parquet(docs, { codec, pageSize: 200 })))).toEqual(docs);
  }
});

describe('zstd', () => {
  const frame = readFileSync(new URL('fixtures/two-records.jsonl.zst', import.meta.url));
  const docs = ['first '.repeat(50_000), 'second'];

  test('frames follow one another, with skippable ones between', async () => {
    const skippable = Buffer.from('502a4d1802000000abcd', 'hex');
    expect(await texts(file('a.zst', Buffer.concat([skippable, frame, skippable, frame])))).toEqual([...docs, ...docs]);
  });

  test('a cut or a wrong checksum is an error', async () => {
    const wrongSum = Buffer.from(frame.map((byte, i) => (i === frame.length - 1 ? byte ^ 1 : byte)));
    for (const bytes of [frame.subarray(0, -2), frame.subarray(0, 30), wrongSum]) {
      await expect(texts(file('a.jsonl.zst', bytes))).rejects.toThrow(
        /a\.jsonl\.zst: the zstd data is cut short or damaged/,
      );
    }
  });

  test('inside Parquet', async () => {
    expect(await texts(fileURLToPath(new URL('fixtures/two-rows.zstd.parquet', import.meta.url)))).toEqual(docs);
  });
});

describe('long documents', () => {
  // The unit's odd length moves every chunk boundary to another place in it.
  const long = 'é𞤀\\\\"\n ab'.repeat(70_001);
  const ascii = (value: unknown) =>
    JSON.stringify(value).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

  test.each([
    ['a.jsonl', `${ascii({ html: long, text: long, after: [1] })}\n{"text":"next"}`],
    ['b.jsonl', `${JSON.stringify({ text: long })}\n{"text":"next"}`],
    ['a.json', ascii([long, 'next'])],
    ['a.csv', `text\n${quote(long).replaceAll('\n', '\r\n')}\nnext`],
  ])('%s', async (name, content) => {
    const [first, ...rest] = await texts(file(name, content));
    expect([first === long, rest]).toEqual([true, ['next']]);
  });

  test('a JSON string is passed on before its end has been read', async () => {
    const pieces = readDocuments([file('a.jsonl', `{"text":"${'word '.repeat(200_000)}`)])[Symbol.asyncIterator]();
    expect((await pieces.next()).value).toMatchObject({ first: true, last: false });
    await pieces.return?.();
  });
});

test('empty and null documents are skipped and counted', async () => {
  const { documents, stats } = await read(
    file('a.jsonl', '{"text":null}\n{"text":""}\n\nnull\n{"text":" "}\n{"text":"é"}'),
  );
  expect([documents, stats]).toEqual([['é'], { files: 1, documents: 1, bytes: 2, skipped: 4 }]);
  expect((await read(file('a.parquet', parquet(['a', null, ''])))).stats.skipped).toBe(2);
  expect((await read(file('a.csv', 'id,text\n1,\n2,b\n'))).stats.skipped).toBe(1);
  expect((await read(file('a.txt', ''))).stats).toMatchObject({ documents: 0, skipped: 1 });
});

test('options', async () => {
  expect(await texts(file('a.jsonl', '{"a":{"Body":"x"}}'), { textField: 'a.body' })).toEqual(['x']);
  expect(await texts(file('a.jsonl', '{"a":1}'), { format: 'text' })).toEqual(['{"a":1}\n']);
  expect(await texts(file('a.txt', Buffer.from('93e9940a', 'hex')), { encoding: 'windows-1252' })).toEqual(['“é”\n']);
  expect(await texts(file('a.gz', Buffer.from('1f8b00ff0d0a', 'hex')), { raw: true })).toEqual(['1f8b00ff0d0a']);
  await expect(texts(file('a.txt', 'a'), { encoding: 'klingon' })).rejects.toThrow(/Unknown encoding "klingon"/);
});

test('quotation marks in unquoted cells are text', async () => {
  expect(await texts(file('a.tsv', 'id\ttext\n1\t"Hi," she said\n2\t"open\n'))).toEqual(['"Hi," she said', '"open']);
  expect(await texts(file('a.csv', 'id,text\n1,a 5" nail\n'))).toEqual(['a 5" nail']);
});

test('prose without an extension stays prose', async () => {
  for (const text of [
    '[Enter HAMLET]\nWords.\n',
    'Sound, text, image\nand more.\n',
    '{{title}}\n',
    'Text\nIt begins.\n',
  ]) {
    expect(await texts(file('prose', text))).toEqual([text]);
  }
});

test.each<[string, string | Uint8Array, RegExp]>([
  [
    'a.txt',
    Buffer.from(`${'ok\n'.repeat(30_000)}caf\xe9 `, 'latin1'),
    /line 30001: byte 0xE9 at byte offset 90003 .*--encoding/,
  ],
  ['a.txt', Buffer.from('ab\xe2\x82', 'latin1'), /line 1: byte 0xE2 at byte offset 2/],
  ['a.txt', Buffer.from('fffe61000a0000d86100', 'hex'), /line 2: the bytes are not valid utf-16le/],
  ['a.txt', Buffer.from('7f454c460201010000', 'hex'), /binary data.*--raw/],
  ['a.safetensors', `\0\x40\0\0\0\0\0\0{"a":1}${' '.repeat(2 ** 14)}`, /a safetensors file/],
  ['a.txt', '%PDF-1.4\n', /a PDF document/],
  ['a.txt.gz', gzipSync(JSONL).subarray(0, -9), /gzip data is cut short/],
  ['a.jsonl', '{"id":1,"body":"a"}', /line 1: there is no field "text". Fields found: "id", "body".*--text-field/],
  ['a.jsonl', '{"text":"a"}\n\n{"text":"b"\n{"text":"c"}\n', /line 3: not valid JSON/],
  ['a.jsonl', '{"text":"a"}\n{"text":"b', /line 2: not valid JSON/],
  ['a.jsonl', '{"text":["a"]}', /line 1: "text" is a list/],
  ['a.json', '[\n{"text":"a"},\n{\n"text": b}\n]', /line 4: not valid JSON/],
  ['a.json', '[{"text":"a"},\n{"text":"b"}', /line 2: .*before the closing/],
  ['a.json', '[{"text":"a"} {"text":"b"}]', /between records/],
  ['a.csv', 'Title\nid;body\n1;a\n', /Fields found: "id", "body"/],
  ['a.csv', 'id,text\n1,"a\nb"\n2,c,d\n', /line 4: the row has 3 cells/],
  ['a.csv', 'id,text\n1,a\n2,"b\n3,"c"\n', /line 3: a quoted cell/],
  ['a.csv', 'text,text\na,b\n', /more than one column/],
  ['a.parquet', parquet(DOCS).subarray(0, -5), /Parquet file cannot be read/],
  ['a.arrow', arrow('stream').subarray(0, -20), /Arrow file cannot be read/],
])('refuses bad input, case %#: %s', async (name, content, message) => {
  const error = await texts(file(name, content)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(name);
  expect(error.message).toMatch(message);
});

describe('sources', () => {
  test('a folder is read in order, without hidden files, binary files or link loops', async () => {
    const root = folder({
      'b.txt': 'b',
      'a/z.txt': 'z',
      'B.txt': 'B',
      '.git/x': 'x',
      'c.png': Buffer.from('89504e47', 'hex'),
    });
    symlinkSync(root, join(root, 'loop'));
    const { documents, binaryFiles, stats } = await read(root);
    expect([documents, binaryFiles, stats.files]).toEqual([['B\n', 'z\n', 'b\n'], [join(root, 'c.png')], 3]);
  });

  test("a data set's notes are not data", async () => {
    expect(await texts(folder({ 'README.md': 'About', 'dataset_info.json': '{}', 'a.jsonl': JSONL }))).toEqual(DOCS);
  });

  test('patterns, and names that look like them', async () => {
    const root = folder({ 'b.txt': 'b', 'a/z.txt': 'z', '[c].md': 'c' });
    expect(await texts(join(root, '**/*.txt'))).toEqual(['z\n', 'b\n']);
    expect(await texts(join(root, '[c].md'))).toEqual(['c\n']);
    await expect(texts(join(root, '*.csv'))).rejects.toThrow(/no file matches/);
    await expect(texts(join(root, 'gone.txt'))).rejects.toThrow(/no such file/);
  });

  test.skipIf(process.platform === 'win32')('a pipe', async () => {
    const pipe = join(dirname(file('a', '')), 'pipe');
    execFileSync('mkfifo', [pipe]);
    for (const bytes of [gzipSync(JSONL), parquet(DOCS)]) {
      expect((await Promise.all([texts(pipe), writeFile(pipe, bytes)]))[0]).toEqual(DOCS);
    }
  });
});

test('records carry their place, with or without a header', async () => {
  const path = file('a.csv', '"x\ny",1\n\nz,2');
  const records = [];
  for await (const record of readRecords(path, { header: false })) records.push(record);
  expect(records).toEqual([
    { value: ['x\ny', '1'], place: `${path}, line 1` },
    { value: ['z', '2'], place: `${path}, line 4` },
  ]);
});

test('a broken config names its line, and a huge one is refused', async () => {
  await expect(readJsonFile(file('c.json', '{\n"a": 1,\n"b" 2\n}'))).rejects.toThrow(/c\.json, line 3: not valid JSON/);
  const path = file('big.gz', '');
  writeFileSync(path, Buffer.concat(Array(65).fill(gzipSync('a'.repeat(2 ** 20)))));
  await expect(readTextFile(path)).rejects.toThrow(/limit of 64 MiB/);
});

const SHARED = fileURLToPath(new URL('../../../../shared/data/text', import.meta.url));

test.skipIf(!existsSync(SHARED)).each([
  ['tinyshakespeare', { documents: 1, bytes: 1_115_394 }],
  ['udhr', { documents: 20, bytes: 377_997 }],
  ['wikipedia-en/validation.jsonl.gz', { documents: 114, bytes: 2_019_366 }],
  ['parquet', { files: 3, documents: 37 }],
])('public data: %s', async (path, stats) => {
  expect((await read(join(SHARED, path))).stats).toMatchObject(stats);
});
