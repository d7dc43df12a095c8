import { join } from 'node:path';
import { saveModel } from '@entropy-moe/blt-model/node';
import { loadTaskResults } from '@entropy-moe/eval/node';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import { runCommand } from './in-process.js';

const root = scratchFiles().folder({ 'quiz.csv': 'prompt,A,B,answer\nOne,x,y,A\nTwo,x,y,B\nThree,x,y,A\n' });
const quiz = `quiz=${join(root, 'quiz.csv')}`;

beforeAll(async () => {
  await useTestBackend();
  await saveModel(await microModel({ contextBytes: 8 }), join(root, 'model'));
});

const evaluate = (...args: string[]) => runCommand(['eval', join(root, 'model'), '--backend', 'cpu', ...args]);

test('prints the summary and saves the rows behind it', async () => {
  const rowsOut = join(root, 'out/rows.jsonl');
  const { stdout } = await evaluate('--task', quiz, '--few-shot', '1', '--rows-out', rowsOut, '--json');
  const { tasks } = JSON.parse(stdout);
  const [{ perRow }] = await loadTaskResults(rowsOut);
  const acc = perRow.filter((row) => row.correct).length / 3;
  expect(tasks).toMatchObject({ quiz: { rows: 3, acc, accNorm: acc, chance: 0.5, fewShot: 1, truncated: 3 } });
});

test('the table states a limit', async () => {
  expect((await evaluate('--task', quiz, '--limit', '1')).stdout).toMatch(/quiz +- +1 random of 3 .* 50\.00% +0\n$/);
});

test.each<[string[], RegExp]>([
  [[], /Nothing to measure/],
  [['text.txt', '--limit', '2'], /--limit applies to tasks only/],
  [['--task', quiz, quiz], /given twice/],
  [['--task', quiz, '--rows-out', join(root, 'quiz.csv')], /Choose another name/],
])('refuses mistake %#', async (args, message) => {
  expect(await evaluate(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});
