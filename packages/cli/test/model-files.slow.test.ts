// export, upcycle, prune and serve as real processes.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const BIN = join(ROOT, 'packages/cli/dist/bin.js');
const ORACLE = join(ROOT, 'fixtures/blt-tiny-a');
const scratch = scratchFiles();

const run = (...args: string[]) => spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8' });

test("the oracle, upcycled, pruned and served, keeps the oracle's loss", async () => {
  const [sparse, pruned] = [scratch.folder({}), scratch.folder({})];
  expect(run('upcycle', ORACLE, '--out', sparse).stdout).toMatch(/entropy router, top 2 of 8 half-width experts/);
  const refused = run('prune', sparse, '--out', sparse);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(/^error: .*--overwrite.*\n$/)]);
  expect(JSON.parse(run('prune', sparse, '--out', pruned, '--json').stdout).saved.experts).toBeGreaterThan(0);

  const server = spawn(process.execPath, [BIN, 'serve', pruned, '--port', '0', '--backend', TEST_BACKEND, '--json']);
  onTestFinished(() => void server.kill('SIGKILL'));
  const { url } = JSON.parse(String(await once(server.stdout, 'data')));
  const [{ text, loss }] = JSON.parse(readFileSync(join(ORACLE, 'expected.json'), 'utf8')).cases;
  const body = JSON.stringify({ prompt: text, echo: true, logprobs: 0, max_tokens: 0 });
  const { choices } = await (await fetch(`${url}/completions`, { method: 'POST', body })).json();
  const logProbs: number[] = choices[0].logprobs.token_logprobs;
  expect(-logProbs.reduce((a, b) => a + b) / logProbs.length).toBeCloseTo(loss, 4);
  server.kill('SIGTERM');
  expect(await once(server, 'exit')).toEqual([0, null]);
});

test('export writes a smaller model that scores alike', () => {
  const out = scratch.folder({});
  const { before, after } = JSON.parse(run('export', ORACLE, '--out', out, '--dtype', 'bfloat16', '--json').stdout);
  expect(after.bytes / before.bytes).toBeLessThan(0.6);
  const lossOf = (model: string) => JSON.parse(run('score', model, '--text', 'Four score', '--json').stdout).lossNats;
  expect(lossOf(out)).toBeCloseTo(lossOf(ORACLE), 1);
  expect(run('export', ORACLE, '--out', out, '--dtype', 'int4').stderr).toMatch(/float32, bfloat16, int8/);
});
