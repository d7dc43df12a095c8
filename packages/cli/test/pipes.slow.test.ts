// The built command on a real terminal, and beside a real pipe that stays open.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { ROOT } from '../../../tooling/workspace.js';

const ORACLE = join(ROOT, 'fixtures/blt-tiny-a');
const BIN = join(ROOT, 'packages/cli/dist/bin.js');

test('generate ends although its standard input stays open and idle', async () => {
  const child = spawn(process.execPath, [BIN, 'generate', ORACLE, `--backend=${TEST_BACKEND}`, '--max-bytes=0']);
  const [[code], stdout, stderr] = await Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]);
  expect([code, stdout, stderr]).toEqual([0, '\n', expect.stringContaining('standard input sent nothing')]);
});

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

test.skipIf(!hasScript)("generate knows a real terminal (needs util-linux's script)", () => {
  const env = { ...process.env, NODE: process.execPath, BIN, ORACLE, PROMPT: 'a\x1b' };
  const command = `"$NODE" "$BIN" generate "$ORACLE" "$PROMPT" --backend=${TEST_BACKEND} --max-bytes=0 2>/dev/null`;
  expect(spawnSync('script', ['-qec', command, '/dev/null'], { env, encoding: 'utf8' }).stdout).toBe('a\\x1b\r\n');
});
