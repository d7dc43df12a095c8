// Scores of a model that was trained on pairs.
import type { BltModel } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { completionLoss, createTask, evaluatePairs, evaluateTask, type Pair } from '@entropy-moe/eval';
import { beforeAll, expect, test, vi } from 'vitest';
import { COLOUR_MODEL, endAnswersAfter } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { COLOURS } from '../../../tooling/testing/pairs.js';

let model: BltModel;

beforeAll(async () => {
  await useTestBackend();
  model = await loadModel(COLOUR_MODEL);
});

const chat = (train: boolean): Pair => ({
  messages: [
    { role: 'user', content: '1 sky' },
    { role: 'assistant', content: 'no idea', train },
    { role: 'user', content: '7 snow' },
    { role: 'assistant', content: 'white' },
  ],
});

test('an answer that is only context is not scored', async () => {
  expect(await evaluatePairs(model, [chat(true)])).toMatchObject({ completions: 2, exactMatch: 0.5 });
  expect(await evaluatePairs(model, [chat(false)])).toMatchObject({ completions: 1, exactMatch: 1, bytes: 6 });
  expect(await completionLoss(model, [chat(false)])).toMatchObject({ completions: 1, bytes: 6 });
});

test('the best possible score takes the commonest completion of each prompt, as the model sees it', async () => {
  const snow = ['grey', 'white', 'pink', 'grey', 'grey'].map((completion) => ({ prompt: '7 snow', completion }));
  const sky = { prompt: '1 sky', completion: 'blue' };
  expect((await evaluatePairs(model, [sky, sky, snow[0]])).bestExactMatch).toBe(1);
  expect(await evaluatePairs(model, [sky, ...snow, sky, chat(false)])).toMatchObject({
    exactMatch: 4 / 8,
    bestExactMatch: 5 / 8,
  });
});

test('each answer says whether it was cut', async () => {
  endAnswersAfter(300);
  const onAnswer = vi.fn();
  const pairs = ['white', `w${'x'.repeat(299)}`].map((completion) => ({ prompt: '7 snow', completion }));
  expect((await evaluatePairs(model, pairs, { onAnswer })).exactMatch).toBe(0.5);
  expect(onAnswer.mock.calls.map(([{ finishReason }]) => finishReason)).toEqual(['length', 'stop']);
});

test('multiple choice goes through the template', async () => {
  const choices = Object.values(COLOURS);
  const questions = Object.keys(COLOURS).map((thing, answer) => ({ prompt: `7 ${thing}`, choices, answer }));
  const { acc, perRow } = await evaluateTask(model, createTask('colours', questions));
  expect(acc).toBe(1);
  for (const { scores, answer } of perRow) expect(scores[answer]).toBeGreaterThan(Math.log(0.5));
});
