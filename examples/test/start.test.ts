import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../tooling/testing/files.js';
import { completeArguments } from '../start/arguments.js';

const scratch = scratchFiles();

beforeEach(() => {
  const before = process.cwd();
  process.chdir(scratch.folder({}));
  return () => process.chdir(before);
});

test('with no data it takes the speeches, and holds out some from each century', async () => {
  const [training, valFlag, heldOut, ...rest] = await completeArguments(['--steps', '5']);
  expect([valFlag, ...rest]).toEqual(['--val', '--out', join('runs', 'speeches'), '--steps', '5']);
  const [trained, held] = [training, heldOut].map((path) =>
    readFileSync(path, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).name),
  );
  expect(trained.length).toBeGreaterThan(200);
  expect(new Set(held.map((name) => name.slice(0, 2)))).toEqual(new Set(['18', '19', '20']));
  expect(held.filter((name) => trained.includes(name))).toEqual([]);
});

test("the user's data counts wherever it stands, and their folder wins", async () => {
  expect(await completeArguments(['--steps', '5', 'a/my.txt'])).toEqual([
    '--out',
    join('runs', 'my'),
    '--steps',
    '5',
    'a/my.txt',
  ]);
  expect(await completeArguments(['my.txt', '--out=here'])).toEqual(['my.txt', '--out=here']);
});

test('a second run gets a folder of its own, and --resume takes the latest', async () => {
  for (const name of ['my', 'my-2']) mkdirSync(join('runs', name), { recursive: true });
  expect((await completeArguments(['my.txt']))[1]).toBe(join('runs', 'my-3'));
  expect((await completeArguments(['my.txt', '--resume']))[1]).toBe(join('runs', 'my-2'));
});

test('mistakes are left for the command to report', async () => {
  for (const args of [['--stpes', '5'], ['--steps', 'many'], ['--help']])
    expect(await completeArguments(args)).toEqual(args);
});

test('a run on wasm gets a time limit, unless the user has said how long to train', async () => {
  expect(await completeArguments(['my.txt'], async () => false)).toContain('--minutes');
  expect(await completeArguments(['my.txt', '--backend', 'wasm'])).toContain('--minutes');
  for (const own of [['--steps', '5'], ['--set', 'steps=5'], ['--resume'], ['--backend', 'cuda']]) {
    expect(await completeArguments(['my.txt', ...own], async () => false)).not.toContain('--minutes');
  }
});

test('the speeches keep their experts under that limit, unless the user names a router', async () => {
  const onWasm = async (...args) => (await completeArguments(args, async () => false)).join(' ');
  expect(await onWasm()).toContain('--router entropy');
  for (const own of [['--router', 'hash'], ['--set', 'moe.router=hash'], ['--init', 'model'], ['my.jsonl']])
    expect(await onWasm(...own)).not.toContain('--router entropy');
});

test('the native backend is not started, and so not compiled, for help or for another backend', async () => {
  const hasNative = vi.fn(async () => true);
  for (const args of [['--help'], ['my.txt', '--backend', 'wasm']]) await completeArguments(args, hasNative);
  expect(hasNative).not.toHaveBeenCalled();
  expect(await completeArguments(['my.txt'], hasNative)).not.toContain('--minutes');
  expect(hasNative).toHaveBeenCalledOnce();
});
