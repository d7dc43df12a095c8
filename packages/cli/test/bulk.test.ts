// generate --prompts beside a caller that waits for each reply, and with input that goes wrong.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { CALIBRATED_MODEL } from '../../../tooling/testing/answers.js';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';
import { jsonRows, runCommand } from './in-process.js';

const scratch = scratchFiles();
const ARGS = ['generate', CALIBRATED_MODEL, `--backend=${TEST_BACKEND}`, '--prompts'];

test.skipIf(process.platform === 'win32').each([
  ['lines', (prompt) => prompt],
  ['records', (prompt) => JSON.stringify({ prompt })],
])('%s from a pipe are answered as they come, and Ctrl-C says how many were', async (_, lineOf) => {
  const child = spawn(process.execPath, [join(ROOT, 'packages/cli/dist/bin.js'), ...ARGS, '-']);
  onTestFinished(() => void child.kill('SIGKILL'));
  const [replies, stderr] = [createInterface({ input: child.stdout })[Symbol.asyncIterator](), text(child.stderr)];
  for (const [prompt, completion] of Object.entries({ '7 snow': 'white', '8 coal': 'black', '9 sky': 'blue' })) {
    child.stdin.write(`${lineOf(prompt)}\n`);
    expect(JSON.parse((await replies.next()).value)).toMatchObject({ prompt, completion });
  }
  child.kill('SIGINT');
  expect([(await once(child, 'close'))[0], await stderr]).toEqual([
    130,
    expect.stringContaining('Stopped. 3 rows were written.'),
  ]);
});

test.each([
  ['a.jsonl', '{"prompt":"7 snow"}\n', '{"prompt":\n', /line 301/],
  ['a.jsonl', '{"prompt":"7 snow"}\n', '{"other":1}\n', /line 301/],
  ['a.txt', '7 snow\n', '7 sn\xffw\n', /line 301: .*UTF-8/],
])('%s keeps the rows of %j before %j', async (name, good, bad, message) => {
  const file = scratch.file(name, Buffer.from(good.repeat(300) + bad + good, 'latin1'));
  const { status, stdout, stderr } = await runCommand([...ARGS, file]);
  expect([status, jsonRows(stdout).length, stderr]).toEqual([1, 300, expect.stringMatching(message)]);
  expect(stderr).toContain('Before it, 300 rows were written.');
});
