import { readFileSync, writeFileSync } from 'node:fs';
import { type BltModel, scoreText } from '@entropy-moe/blt-model';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import {
  averageOfSix,
  compareTaskResults,
  createTask,
  evaluateTask,
  TASK_NAMES,
  type TaskResult,
} from '../src/index.js';
import { loadTaskResults, saveTaskResults } from '../src/node.js';

const { file } = scratchFiles();

const QUESTIONS = [
  { prompt: 'One:', choices: ['🌍🌍', 'a', '父た', 'abcdefgh'], answer: 3 },
  { prompt: 'Two\n', choices: ['same', 'same'], answer: 0 },
];

let model: BltModel;
let result: TaskResult;

beforeAll(async () => {
  await useTestBackend();
  model = await microModel();
  result = await evaluateTask(model, createTask('quiz', QUESTIONS));
});

test('a score is the log-probability of the space and the choice in a full forward pass', async () => {
  for (const [i, { prompt, choices }] of QUESTIONS.entries()) {
    for (const [j, choice] of choices.entries()) {
      const { logProbs } = await scoreText(model, `${prompt} ${choice}`);
      expect(result.perRow[i].scores[j]).toBeCloseTo(
        logProbs.slice(prompt.trimEnd().length).reduce((a, b) => a + b),
        3,
      );
    }
  }
});

test('acc favours the short choice, accNorm divides by characters, and a tie goes to the first', () => {
  expect(result.perRow).toMatchObject([
    { pick: 1, pickNorm: 3 },
    { pick: 0, pickNorm: 0 },
  ]);
  expect(result).toMatchObject({ rows: 2, acc: 0.5, accNorm: 1, chance: 0.375, truncated: 0 });
});

test('a long prompt loses its beginning and is counted', async () => {
  const task = (prompt: string) => createTask('quiz', [{ prompt, choices: ['a', 'b'], answer: 0 }]);
  const cut = await evaluateTask(model, task('lost start'), { maxContextBytes: 8 });
  const short = await evaluateTask(model, task('start'), { maxContextBytes: 8 });
  expect([cut.truncated, short.truncated, cut.perRow[0].scores]).toEqual([1, 0, short.perRow[0].scores]);
});

test('a limit is seeded, is stated, and leaves the prompts as they are', () => {
  const questions = Array.from({ length: 30 }, (_, i) => ({ prompt: `<${i}>`, choices: ['a', 'b'], answer: 1 }));
  const indices = (options: object) => createTask('quiz', questions, options).rows.map((row) => row.index);
  expect(indices({ limit: 3, sample: 'first' })).toEqual([0, 1, 2]);
  expect(indices({ limit: 3, seed: 1 })).not.toEqual(indices({ limit: 3, seed: 2 }));
  const whole = createTask('quiz', questions, { fewShot: 29 });
  const part = createTask('quiz', questions, { fewShot: 29, limit: 3 });
  expect([whole.sample, part.sample, part.totalRows]).toEqual([undefined, 'random', 30]);
  expect(part.rows).toEqual(part.rows.map(({ index }) => whole.rows[index]));
  // Every other row is an example once, and the row itself never is.
  for (const { prompt } of whole.rows) expect(new Set(prompt.match(/<\d+>/g)).size).toBe(30);
  expect(() => createTask('quiz', questions, { fewShot: 30 })).toThrow(/only 29 examples/);
});

test('Avg-6 needs the six and ignores MMLU', () => {
  const results = TASK_NAMES.map((name, i) => ({ name, acc: i, accNorm: 2 * i, chance: 1 }));
  expect(averageOfSix(results)).toEqual({ acc: 2.5, accNorm: 5, chance: 1 });
  expect(averageOfSix(results.slice(1))).toBeUndefined();
});

test('saved results come back whole and can be paired', async () => {
  const path = file('rows.jsonl', '');
  await saveTaskResults(path, [result]);
  const [loaded] = await loadTaskResults(path);
  expect(loaded).toEqual(result);
  loaded.perRow[0].correct = true;
  expect(compareTaskResults(loaded, result)).toMatchObject({ firstOnly: 1, secondOnly: 0 });
  const other = await evaluateTask(model, createTask('quiz', QUESTIONS.toReversed()));
  expect(() => compareTaskResults(other, result)).toThrow(/cannot be paired/);

  const saved = readFileSync(path, 'utf8');
  writeFileSync(path, saved.replace(/.*\n$/, ''));
  await expect(loadTaskResults(path)).rejects.toThrow(/does not hold the rows/);
  writeFileSync(path, saved.replace('"version":1', '"version":2'));
  await expect(loadTaskResults(path)).rejects.toThrow(/reads version 1 only/);
  await expect(saveTaskResults(file('quiz.jsonl', '{}'), [result])).rejects.toThrow(/Choose another name/);
});
