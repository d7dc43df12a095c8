import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { listSources, readDocuments, readJsonFile, readRecords, readTextFile } from '../src/index.js';
import { texts } from './read.js';

const path = scratchFiles().file('a.json', '{"text":"a"}');

test.each<[string, (options: object) => Promise<unknown>]>([
  ['readDocuments', (options) => texts(path, options)],
  ['listSources', (options) => listSources([path], options)],
  ['readRecords', (options) => readRecords(path, options)[Symbol.asyncIterator]().next()],
  ['readTextFile', (options) => readTextFile(path, options)],
  ['readJsonFile', (options) => readJsonFile(path, options)],
])('%s refuses an unknown option, unless it is undefined', async (name, call) => {
  await expect(call({ encodng: 'latin1' })).rejects.toThrow(
    `${name}: unknown option "encodng". Did you mean "encoding"?`,
  );
  expect(await call({ encodng: undefined })).toEqual(await call({}));
});

test.each<[object, RegExp]>([
  [{ separator: '' }, /separator must be a string that is not empty/],
  [{ exclude: 'a.txt' }, /exclude must be a list/],
  [{ maxUnpackedBytes: '1G' }, /maxUnpackedBytes must be a number/],
  [{ format: 'xml' }, /Unknown format "xml"/],
  [{ raw: true, lines: true }, /--raw .* cannot go with/],
  [{ separator: '-', lines: true }, /Drop one/],
])('%j is refused', async (options, message) => {
  await expect(texts(path, options)).rejects.toThrow(message);
});

test('one path is not a list of sources', () => {
  expect(() => readDocuments(path as never)).toThrow(/must be a list of paths/);
});
