// The flags and notes of reading data, through eval as a real process.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const { file, folder } = scratchFiles();
const sample = (name: string): string => join(ROOT, 'packages/data/test/fixtures', name);
const COMMAND = [join(ROOT, 'packages/cli/dist/bin.js'), 'eval', join(ROOT, 'fixtures/model-v1'), '--json'];
const env = { ...process.env, ENTROPY_MOE_CACHE: folder({}) };

function evaluate(args: string[], input?: Buffer): { status: number | null; stderr: string; result?: object } {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...COMMAND, ...args], {
    encoding: 'utf8',
    env,
    input,
  });
  return { status, stderr, result: stdout ? JSON.parse(stdout) : undefined };
}

test('archives give one result, also from standard input', () => {
  const { result } = evaluate(['-'], readFileSync(sample('speech.zip')));
  expect(result).toMatchObject({ bytes: 592, documents: 1 });
  for (const name of ['speech.tar.gz', 'speech.txt.bz2', 'speech.txt.xz'])
    expect(evaluate([sample(name)]).result).toEqual(result);
});

test('--max-unpacked takes a size', () => {
  const { status, stderr } = evaluate([sample('speech.zip'), '--max-unpacked', '0.5K']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/speech\.zip: .* limit of 512 bytes/)]);
  expect(evaluate([sample('speech.zip'), '--max-unpacked', 'lots']).stderr).toContain('a size such as 500M');
});

test('--separator takes escapes, --lines cuts at every line, and --format knows Arrow', () => {
  const path = file('a.txt', 'one\ntwo\n\nthree\n');
  expect(evaluate([path, '--separator', '\\n\\n']).result).toMatchObject({ bytes: 12, documents: 2 });
  expect(evaluate([path, '--lines']).result).toMatchObject({ bytes: 11, documents: 3 });
  expect(evaluate([sample('lz4.feather'), '--format', 'arrow']).result).toMatchObject({ documents: 6 });
});

test('notes go to standard error', () => {
  const root = folder({ 'a.txt': '{"text":"a"}\n{"text":"b"}\n', 'b.pdf': '%PDF-1.4' });
  const { result, stderr } = evaluate([root]);
  expect(result).toMatchObject({ documents: 1 });
  expect(stderr).toMatch(/pass --format jsonl\.\nSkipped .*b\.pdf, which is a PDF document, not text\./);
});
