import { linkSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { listFolder, listSources } from '../src/index.js';
import { PNG, read, texts } from './read.js';

const { folder } = scratchFiles();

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

describe('a project', () => {
  const SOURCES = {
    'README.md': '# Demo\n',
    'data/table.csv': 'x,y\n1,2\n',
    'demo.ipynb': '{\n "cells": [{"cell_type": "code", "source": ["1"]}],\n "nbformat": 4\n}\n',
    'main.py': 'print(1)\n',
    'package-lock.json': `${JSON.stringify({ packages: Array(9000).fill('left-pad') }, null, 2)}\n`,
    'package.json': '{"name": "demo", "files": ["dist"]}\n',
    'tsconfig.json': '{\n  // Comments are allowed here.\n  "include": []\n}\n',
  };
  const root = folder({ ...SOURCES, '.gitignore': '\ufeffvenv/\r\n', 'venv/lib.py': 'import os' });
  symlinkSync(join(root, 'gone'), join(root, 'venv', 'python'));

  test.each([undefined, 'text' as const])('is read as text, README and all, with format %s', async (format) => {
    const { documents, notes } = await read(root, { format });
    expect(documents).toEqual(Object.values(SOURCES));
    expect(notes).toContain(`Skipped ${join(root, 'venv')}, which is listed in a .gitignore.`);
    const stray = `Read ${join(root, 'package.json')} as plain text, since it has no records with a "text" field.`;
    expect(notes.includes(stray)).toBe(format === undefined);
  });

  test('its records are still records, and a fault after the first is an error', async () => {
    const files = { 'a.js': 'a', 'b.js': 'b' };
    expect(await texts(folder({ ...files, 'c.jsonl': '{"text":"c"}' }))).toEqual(['a\n', 'b\n', 'c']);
    await expect(texts(folder({ ...files, 'c.jsonl': '{"text":"c"}\n{"text":c}\n' }))).rejects.toThrow(/line 2/);
    await expect(texts(folder({ ...files, 'c.jsonl': '{"body":"c"}' }), { textField: 'bdy' })).rejects.toThrow(
      /"body"/,
    );
  });
});

test('settings beside a text are text', async () => {
  expect(await texts(folder({ 'book.txt': 'a', 'metadata.json': '{"year":1900}' }))).toEqual([
    'a\n',
    '{"year":1900}\n',
  ]);
});

test('a data set without the text field is an error, and its README is not data', async () => {
  const root = folder({ 'README.md': 'About', 'load.py': 'load', 'train.jsonl': '{"body":"a"}' });
  await expect(texts(root)).rejects.toThrow(/there is no field "text"/);
  const { documents, notes } = await read(root, { textField: 'body' });
  expect(documents).toEqual(['load\n', 'a']);
  expect(notes).toEqual([`Skipped ${join(root, 'README.md')}, which describes the data set.`]);
});

describe('.gitignore', () => {
  test('the innermost rule decides', async () => {
    const root = folder({
      '.gitignore': '*.log\n/top.txt\n',
      'a.log': 'no',
      'top.txt': 'no',
      'sub/.gitignore': '!keep.log\n',
      'sub/keep.log': 'kept',
      'sub/other.log': 'no',
      'sub/top.txt': 'top',
    });
    expect(await texts(root)).toEqual(['kept\n', 'top\n']);
    expect(await listFolder(root)).toHaveLength(5);
  });

  test("a repository's rules hold for a project in it, and not for its data", async () => {
    const root = folder({
      '.git/HEAD': '',
      '.gitignore': '/app/src/dist/\n*.txt\nvendor/\n',
      'app/src/a.js': 'source',
      'app/src/dist/a.js': 'built',
      'data/a.txt': 'text',
      'data/b.md': 'more',
      'vendor/a.js': 'vendored',
    });
    expect(await texts(join(root, 'app', 'src'))).toEqual(['source\n']);
    expect(await texts(join(root, 'data'))).toEqual(['text\n', 'more\n']);
    expect(await texts(join(root, 'vendor'))).toEqual(['vendored\n']);
  });

  test('rules that would leave nothing do not hold', async () => {
    const root = folder({ '.gitignore': '*\n!README.md\n', 'README.md': 'About', 'a.jsonl': '{"text":"a"}' });
    expect(await texts(root)).toEqual(['a']);
  });
});

test("a file's name cannot steer the terminal", async () => {
  const { notes } = await read(folder({ 'a.txt': 'a', '\u202e.png': PNG }));
  expect(notes).toEqual([expect.stringContaining('\\u202e.png')]);
});
