// Standard output that cannot take a result, and standard error that has lost its reader.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';

const BIN = join(ROOT, 'packages/cli/dist/bin.js');
const scratch = scratchFiles();
useTrainingCache(scratch);
const stored = gunzipSync(readFileSync(join(ROOT, 'fixtures/comparison-v1/results.json.gz')));
const results = scratch.file('results.json', stored);

/** The script has the command as "$@", and a file as $FILE. */
const inShell = (script: string, FILE: string, args: string[]) =>
  spawnSync('sh', ['-c', script, 'sh', process.execPath, BIN, ...args], {
    encoding: 'utf8',
    env: { ...process.env, FILE },
  });

describe.runIf(process.platform === 'linux')('standard output', () => {
  test.each([
    ['ulimit -f 1; exec "$@" > "$FILE"', ['info', 'tiny', '--json']],
    ['ulimit -f 1; exec "$@" > "$FILE"', ['train', '--help']],
    ['ulimit -f 8; exec "$@" > "$FILE"', ['report', results]],
    ['exec "$@" > /dev/full', ['--version']],
  ])('that is full is an error: %s %j', (script, args) => {
    const { status, stderr } = inShell(script, scratch.file('out', ''), args);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Cannot write to standard output: the disk is full.*\n$/),
    ]);
  });

  test('that is a file gets all that a pipe would', () => {
    const file = scratch.file('out', 'before\n');
    const { status, stdout } = inShell('"$@" >> "$FILE" && "$@"', file, ['train', '--help']);
    expect([status, readFileSync(file, 'utf8')]).toEqual([0, `before\n${stdout}`]);
  });

  test('may not be the results that report reads', () => {
    const { status, stderr } = inShell('exec "$@" >> "$FILE"', results, ['report', join(results, '..')]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('is also where the report would go')]);
    expect(readFileSync(results).equals(stored)).toBe(true);
  });
});

test('training goes on to its end when both streams are closed', async () => {
  const out = join(scratch.folder({}), 'run');
  const config = scratch.file('settings.json', JSON.stringify(MICRO_RUN));
  const data = join(ROOT, 'fixtures/checkpoint-v1/text.txt');
  const args = ['train', data, '--out', out, '--config', config, '--steps', '20', '--backend', TEST_BACKEND];
  const child = spawn(process.execPath, [BIN, ...args]);
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(logOf(out)).toHaveLength(20);
});
