// What the train command prints, as a real process.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { logOf, madeUpText } from '../../../tooling/testing/training.js';
import { newOut, scratch, start, stateOf, text, unbroken } from './train-process.js';

test('trains on standard input into runs/, with plain progress lines, a sample and a hint', async () => {
  const cwd = scratch.folder({});
  const { child, ended } = start([], { source: '-', cwd, threads: '2' });
  child.stdin.end(text);
  const { code, stdout, stderr } = await ended;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(new RegExp(`^backend: ${TEST_BACKEND}`));
  expect(stderr).toMatch(/^step +1\/40 {2}loss \d\.\d+ {2}[\d,]+ bytes\/s {2}\w+ left$/m);
  expect(stdout).toContain(`${unbroken.bitsPerByte.toFixed(4)} bits per byte`);
  expect(stdout).toMatch(/A sample:\n[\s\S]{100,}entropy-moe generate runs\/stdin/);
  expect(stdout + stderr).not.toMatch(/(?![\n\t])\p{Cc}/u);
  expect(stateOf(join(cwd, 'runs/stdin'))).toEqual(stateOf(unbroken.out));
});

test('says what it left out and what is wrong, once, and ends on the recent loss', async () => {
  const source = scratch.folder({ 'train.txt': text, 'valid.txt': madeUpText(500, 1), 'test.txt': madeUpText(500, 2) });
  const out = newOut();
  const { code, stderr } = await start(['--out', out, '--val', join(source, 'valid.txt')], { source }).ended;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/^Left out .*valid.txt, which is held out.$/m);
  expect(stderr).toMatch(/^size: [\d,]+ parameters = [\d,]+ network \([\d,]+ active\) \+ 976 hash tables/m);
  expect(stderr.match(/^warning: .*(test.txt is being trained on|too short to learn)/gm)).toHaveLength(2);
  expect(stderr).toContain(`step 40/40  loss ${logOf(out).at(-1).loss.toFixed(3)}`);
});

test('the sample of a --raw run cannot steer a terminal', async () => {
  const source = scratch.file('codes.bin', '\x1b[2J\x00\x07\u009b\r'.repeat(400));
  const { code, stdout } = await start(['--out', newOut(), '--raw'], { source }).ended;
  expect([code, stdout]).toEqual([0, expect.stringContaining('\\x1b')]);
  expect(stdout).not.toMatch(/(?![\n\t])\p{Cc}/u);
});

test('shows one example before it trains, with what is learnt, as text and at a bounded length', async () => {
  const record = (n) => ({ system: 'Be brief.', prompt: `\x1b[2J${'long '.repeat(100)}${n}\nend`, completion: `${n}` });
  const source = scratch.file('pairs.jsonl', Array.from({ length: 9 }, (_, n) => JSON.stringify(record(n))).join('\n'));
  const { stderr } = await start(['--out', newOut(), '--steps', '1'], { source }).ended;
  expect(stderr).toMatch(
    /as the model sees it:\n {2}system +\(given\) +Be brief.\n {2}user +\(given\) +\\x1b.{100,110} 309 characters .{100,110}\\nend\n {2}assistant \(learnt\) +\d\n/,
  );
});
