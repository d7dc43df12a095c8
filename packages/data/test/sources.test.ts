import { linkSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { listSources } from '../src/index.js';
import { read, texts } from './read.js';

const { folder } = scratchFiles();
const PNG = Buffer.from('89504e47', 'hex');

describe('exclude', () => {
  const root = folder({ 'train.txt': 'train', 'held/valid.txt': 'valid' });
  const valid = join(root, 'held', 'valid.txt');
  const links = folder({});
  symlinkSync(valid, join(links, 'soft'));
  linkSync(valid, join(links, 'hard'));

  test.each([
    ['its path', valid],
    ['a relative path', relative('.', valid)],
    ['a symbolic link', join(links, 'soft')],
    ['a hard link', join(links, 'hard')],
    ['its folder', join(root, 'held')],
    ['a pattern', join(root, '**/v*.txt')],
  ])('leaves out a file given by %s', async (_, spelling) => {
    for (const source of [root, join(root, '**/*.txt')]) {
      const { documents, notes } = await read(source, { exclude: [spelling, '-'] });
      expect([documents, notes]).toEqual([['train\n'], [`Left out ${valid}, which is held out.`]]);
      expect(await listSources([source], { exclude: [spelling] })).toEqual([
        { path: join(root, 'train.txt'), found: true },
      ]);
    }
  });

  test('a file that is named is read all the same', async () => {
    expect(await texts(valid, { exclude: [valid] })).toEqual(['valid\n']);
  });

  test('leaving out everything is an error', async () => {
    await expect(texts(root, { exclude: [root] })).rejects.toThrow(/holds out every file/);
  });
});

test('skipped files are named with the reason, up to a number', async () => {
  const images = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${i + 10}.png`, PNG]));
  const root = folder({ ...images, 'a.txt': 'a' });
  const { notes, binaryFiles } = await read(root);
  expect([notes.length, binaryFiles.length]).toEqual([11, 30]);
  expect(notes[0]).toBe(`Skipped ${join(root, '10.png')}, which is an image, not text.`);
  expect(notes[10]).toBe('There are 20 more skipped files.');
});
