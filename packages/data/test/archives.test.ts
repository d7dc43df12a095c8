import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '@entropy-moe/core';
import tar from 'tar-stream';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { UnpackBudget } from '../src/compression/decompress.js';
import { readDocuments } from '../src/index.js';
import { fixture, PNG, read, texts } from './read.js';

const { file, folder } = scratchFiles();
const cache = folder({});
beforeAll(() => void vi.stubEnv('ENTROPY_MOE_CACHE', cache));
afterAll(() => void vi.unstubAllEnvs());

const bytesOf = (name: string): Buffer => readFileSync(fixture(name));
const SPEECHES = ['speech.zip', 'speech.tar.gz', 'speech.txt.bz2', 'speech.txt.xz'];
const TAR = gunzipSync(bytesOf('speech.tar.gz'));
const SPEECH = TAR.subarray(TAR.indexOf('Speaker')).toString('utf8', 0, 592);

function tarOf(files: Record<string, string | Buffer>): Promise<Buffer> {
  const pack = tar.pack();
  for (const [name, content] of Object.entries(files)) pack.entry({ name }, content);
  pack.finalize();
  return buffer(pack);
}

describe.each(SPEECHES)('%s', (name) => {
  const bytes = bytesOf(name);

  test('gives the text, also without a name', async () => {
    expect(await read(fixture(name))).toMatchObject({
      documents: [SPEECH],
      stats: { files: 1, bytes: 592 },
      notes: [],
    });
    expect(await texts(file('download', bytes))).toEqual([SPEECH]);
  });

  test.skipIf(process.platform === 'win32')('comes through a pipe', async () => {
    const pipe = join(folder({}), 'pipe');
    execFileSync('mkfifo', [pipe]);
    expect((await Promise.all([texts(pipe), writeFile(pipe, bytes)]))[0]).toEqual([SPEECH]);
  });

  test('is refused when cut or damaged', async () => {
    const flipped = Buffer.from(bytes.map((byte, i) => (i === 200 ? byte ^ 1 : byte)));
    for (const broken of [bytes.subarray(0, -1), bytes.subarray(0, 100), flipped]) {
      const error = await texts(file(name, broken)).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(new RegExp(`${name}.*cut short or damaged`));
    }
  });

  test('stops at the limit', async () => {
    await expect(texts(fixture(name), { maxUnpackedBytes: 591 })).rejects.toThrow(/limit of 591 bytes.*--max-unpacked/);
    expect(await texts(fixture(name), { maxUnpackedBytes: 10_240 })).toEqual([SPEECH]);
  });
});

test('joined bzip2 and xz streams are all read', async () => {
  const [bzip2, xz] = [bytesOf('speech.txt.bz2'), bytesOf('speech.txt.xz')];
  const joined = Buffer.concat([bzip2, bytesOf('long.txt.bz2'), bzip2]);
  expect((await texts(file('a.bz2', joined)))[0] === SPEECH + '0123456789\n'.repeat(30_000) + SPEECH).toBe(true);
  expect(await texts(file('a.xz', Buffer.concat([xz, Buffer.alloc(4), xz, Buffer.alloc(8)])))).toEqual([
    SPEECH + SPEECH,
  ]);
});

test('an xz file that is sound but cannot be read says why', async () => {
  await expect(texts(fixture('sha256.txt.xz'))).rejects.toThrow(/SHA-256 check, which is not supported. Unpack it/);
});

test('several xz files can be open at once', async () => {
  const path = file('a.xz', Buffer.concat(Array(500).fill(bytesOf('speech.txt.xz'))));
  const paused = readDocuments([path])[Symbol.asyncIterator]();
  let bytes = (await paused.next()).value.bytes.length;
  expect(await texts(fixture('speech.txt.xz'))).toEqual([SPEECH]);
  for await (const piece of { [Symbol.asyncIterator]: () => paused }) bytes += piece.bytes.length;
  expect(bytes).toBe(500 * 592);
});

test('packed shards in a folder are read, each in its format', async () => {
  const { documents, notes, stats } = await read(fixture('packed-shards'));
  expect([documents[0], stats.files, stats.documents]).toEqual([SPEECH, 3, 11]);
  expect(notes).toEqual([`Skipped ${join(fixture('packed-shards'), 'README.md')}, which describes the data set.`]);
});

test('an archive gives what its folder gives', async () => {
  const files = {
    'z.txt': 'z',
    'a-b.csv': 'id,text\n1,row\n',
    'a/b.jsonl.gz': gzipSync('{"text":"record"}'),
    [`a/${'long'.repeat(40)}.txt`]: 'long name',
    'a/inner.zip': bytesOf('speech.zip'),
    'a/rows.parquet': bytesOf('two-rows.zstd.parquet'),
    'README.md': 'About',
    '.gitignore': 'old/',
    'old/a.txt': 'old',
    'image.png': PNG,
  };
  const path = file('all.tgz', gzipSync(await tarOf(files)));
  const [packed, plain] = [await read(path), await read(folder(files))];
  expect(packed.documents.map((text) => text.slice(0, 6))).toEqual([
    'record',
    'Speake',
    'long n',
    'first ',
    'second',
    'row',
    'z\n',
  ]);
  expect([packed.documents, packed.stats]).toEqual([plain.documents, plain.stats]);
  expect(packed.binaryFiles).toEqual([`${path}/image.png`]);
});

test("a zip file's members are read or named", async () => {
  const path = fixture('methods.zip');
  const { documents, notes } = await read(path);
  expect(documents).toEqual(['bzip2\n', 'stored\n', 'deflate', 'outside\n']);
  expect(notes).toEqual([
    `Skipped ${path}/link, which is a link, a pipe or a device.`,
    `Skipped what is hidden or made by tools in ${path}/: "__MACOSX".`,
    `Skipped ${path}/lzma.txt, which is data packed with LZMA, not text.`,
  ]);
});

test('a stored zip member is held to its checksum', async () => {
  const bytes = bytesOf('methods.zip');
  bytes.write('S', bytes.indexOf('.txtstored') + 4);
  await expect(texts(file('a.zip', bytes))).rejects.toThrow(/a\.zip\/d\/stored\.txt: .*wrong checksum/);
});

test.each([
  ['a.zip', bytesOf('encrypted.zip'), /secret\.txt: this is encrypted data/],
  ['a.docx', bytesOf('letter.docx'), /a zip archive, or a document/],
  ['a', bytesOf('letter.docx'), /an Office document/],
  ['a.zip', Buffer.from('504b0506'.padEnd(44, '0'), 'hex'), /an archive without files/],
])('what cannot be read is an error if named, and skipped if found: %#', async (name, bytes, message) => {
  await expect(texts(file(name, bytes))).rejects.toThrow(message);
  const { documents, notes } = await read(folder({ [name]: bytes, 'b.txt': 'b' }));
  expect([documents, notes]).toEqual([['b\n'], [expect.stringMatching(/^Skipped .*, not text\.$/)]]);
});

test('a cut tar file and deep nesting are errors', async () => {
  let bytes = await tarOf({ 'a.txt': SPEECH });
  await expect(texts(file('a.tar', bytes.subarray(0, 700)))).rejects.toThrow(/tar data is cut short/);
  for (let depth = 1; depth < 4; depth++) bytes = await tarOf({ 'a.tar': bytes });
  await expect(texts(file('a.tar', bytes))).rejects.toThrow(/nested more than 3 deep/);
});

test('the limit covers all members together, and by default grows with the file', async () => {
  const path = file('a.tar', await tarOf({ 'a.xz': bytesOf('speech.txt.xz'), 'b.zip': bytesOf('speech.zip') }));
  await expect(texts(path, { maxUnpackedBytes: 1183 })).rejects.toThrow(/a\.tar: it unpacks to more/);
  expect(await texts(path, { maxUnpackedBytes: 1184 })).toEqual([SPEECH, SPEECH]);
  const budget = new UnpackBudget('a.gz');
  budget.spend(2 ** 30);
  expect(() => budget.spend(1)).toThrow(/limit of 1,024 MiB/);
  budget.packedBytes = 2 ** 30;
  budget.spend(98 * 2 ** 30);
  expect(() => budget.spend(2 ** 30)).toThrow(/limit of 102,400 MiB/);
});

test("members' names never reach the disk, and no copy is left in the cache", async () => {
  const root = folder({});
  const path = file('a.tar.gz', gzipSync(await tarOf({ [`${root}/a.txt`]: 'a', [`../../../..${root}/b.txt`]: 'b' })));
  expect(await texts(path)).toEqual(['a\n', 'b\n']);
  expect([readdirSync(root), readdirSync(cache, { recursive: true })]).toEqual([[], ['unpacked']]);
});
