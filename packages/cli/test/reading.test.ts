// The flags and notes of reading data, through the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';
import { jsonRows, type Outcome, runCommand } from './in-process.js';

const scratch = scratchFiles();
const { file, folder } = scratch;
useTrainingCache(scratch);
const sample = (name: string): string => join(ROOT, 'packages/data/test/fixtures', name);
const TASK_MODEL = join(ROOT, 'fixtures/model-v2-template');

async function evaluate(args: string[], input?: Buffer): Promise<Outcome & { result?: object }> {
  const outcome = await runCommand(['eval', join(ROOT, 'fixtures/model-v1'), '--json', ...args], input);
  return { ...outcome, result: outcome.stdout ? JSON.parse(outcome.stdout) : undefined };
}

test('archives give one result, also from standard input', async () => {
  const { result } = await evaluate(['-'], readFileSync(sample('speech.zip')));
  expect(result).toMatchObject({ bytes: 592, documents: 1 });
  for (const name of ['speech.tar.gz', 'speech.txt.bz2', 'speech.txt.xz'])
    expect((await evaluate([sample(name)])).result).toEqual(result);
});

test('--max-unpacked takes a size', async () => {
  const { status, stderr } = await evaluate([sample('speech.zip'), '--max-unpacked', '0.5K']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/speech\.zip: .* limit of 512 bytes/)]);
  expect((await evaluate([sample('speech.zip'), '--max-unpacked', 'lots'])).stderr).toContain('a size such as 500M');
});

test('--separator takes escapes, --lines cuts at every line, and --format knows Arrow', async () => {
  const path = file('a.txt', 'one\ntwo\n\nthree\n');
  expect((await evaluate([path, '--separator', '\\n\\n'])).result).toMatchObject({ bytes: 12, documents: 2 });
  expect((await evaluate([path, '--lines'])).result).toMatchObject({ bytes: 11, documents: 3 });
  expect((await evaluate([sample('lz4.feather'), '--format', 'arrow'])).result).toMatchObject({ documents: 6 });
});

test('notes go to standard error', async () => {
  const root = folder({ 'a.txt': '{"text":"a"}\n{"text":"b"}\n', 'b.pdf': '%PDF-1.4' });
  const { result, stderr } = await evaluate([root]);
  expect(result).toMatchObject({ documents: 1 });
  expect(stderr).toMatch(/pass --format jsonl\.\nSkipped .*b\.pdf, which is a PDF document, not text\./);
});

test.each([
  ['-P, twice', [file('a.csv', 'a,b,c\nx,y,z\n'), '-P', 'b', '-P', 'a', '-C', 'c'], 'y\n\nx', 'z'],
  ['--no-header', [file('a.csv', 'word,label\n'), '--no-header'], 'word', 'label'],
  ['--targets', [file('a.txt', 'x\n'), '--targets', file('b.txt', 'z\n')], 'x', 'z'],
  ['--format fasttext', [file('a.txt', '__label__z x\n'), '--format', 'fasttext'], 'x', 'z'],
])('%s reads pairs', async (_, args, prompt, completion) => {
  const { stdout } = await runCommand(['eval', TASK_MODEL, ...args, '--per-document', '-']);
  expect(jsonRows(stdout)).toMatchObject([{ prompt, completion }]);
});

test('records that are piped to --prompts are read as their file is', async () => {
  const { stdout } = await runCommand(
    ['generate', TASK_MODEL, '--prompts', '-', '--max-bytes', '1'],
    '{"prompt":"x"}\n',
  );
  expect(jsonRows(stdout)).toMatchObject([{ prompt: 'x' }]);
});
