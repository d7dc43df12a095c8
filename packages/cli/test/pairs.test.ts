// A task from its file to its answers, through the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { complete } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { mean } from '@entropy-moe/core';
import { beforeAll, expect, test } from 'vitest';
import { SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines, COLOUR_RUN, COLOUR_STEPS, colourPairs } from '../../../tooling/testing/pairs.js';
import { useTrainingCache } from '../../../tooling/testing/training.js';
import { jsonRows, type Outcome, runCommand } from './in-process.js';

const PLAIN = fileURLToPath(new URL('../../../fixtures/model-v1', import.meta.url));
const scratch = scratchFiles();
useTrainingCache(scratch);
const run = (args: string[], input = '') => runCommand([...args, `--backend=${TEST_BACKEND}`], input);

const pairs = colourPairs(300);
const model = join(scratch.folder({}), 'run');
let trained: Outcome;

beforeAll(async () => {
  const data = scratch.file('a.csv', `thing,colour\n${pairs.map((pair) => `${Object.values(pair)}\n`).join('')}`);
  const config = scratch.file('settings.json', JSON.stringify({ ...COLOUR_RUN, steps: COLOUR_STEPS }));
  trained = await run([
    'train',
    data,
    '--out',
    model,
    '--config',
    config,
    '--prompt-field=thing',
    '--completion-field=colour',
  ]);
});

test('train reports exact match, and shows answers', () => {
  expect(trained.stderr).toMatch(/in 300 examples, 30 held out at random/);
  expect(trained.stdout).toMatch(
    /100.0% exact match on 30 completions, 0.0% character error rate.*\nprompt {2}\d+ \w+\nright/s,
  );
});

test('generate prints the answer alone, for a piped line too', async () => {
  expect((await run(['generate', model], '7 snow\r\n')).stdout).toBe('white\n');
  expect((await run(['generate', model, '7 snow', '--stop', 'x', '--stop', 'te', '--json'])).stdout).toMatch(
    /^{"text":"whi","confidence":[\d.]+,"finishReason":"stop"}\n$/,
  );
  expect((await run(['generate', model, '--interactive'], '7 snow\n\n8 sky\n')).stdout).toBe('white\nblue\n');
  expect(await run(['generate', model])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('Give one, or use --interactive'),
  });
});

test('--prompts answers a file in order, each prompt with the confidence that it has alone', async () => {
  const file = scratch.file('a.jsonl', asJsonLines(pairs.map(({ prompt }) => ({ prompt }))));
  const rows = jsonRows((await run(['generate', model, '--prompts', file])).stdout);
  const [loaded, alone] = [await loadModel(model), []];
  for (const { prompt } of pairs) alone.push((await complete(loaded, prompt)).confidence);
  loaded.dispose();
  expect(rows).toEqual(
    pairs.map((pair, i) => ({ ...pair, confidence: expect.closeTo(alone[i], 4), finishReason: 'stop' })),
  );
  expect(mean(alone)).toBeCloseTo(1, 1);
});

test('eval scores pairs, each on a line of its own', async () => {
  const source = scratch.file('a.jsonl', asJsonLines([...pairs.slice(0, 3), { prompt: '7 snow', completion: 'red' }]));
  const path = join(scratch.folder({}), 'scores.jsonl');
  const result = JSON.parse((await run(['eval', model, source, '--json', '--per-document', path])).stdout);
  expect(result).toMatchObject({ exactMatch: 0.75, completions: 4 });
  const lines = jsonRows(readFileSync(path, 'utf8'));
  expect(lines[3]).toMatchObject({ source, place: 'line 4', answer: 'white', exactMatch: false, bytes: 4 });
  expect(lines.reduce((sum, line) => sum + line.bitsPerByte * line.bytes, 0) / result.bytes).toBeCloseTo(
    result.bitsPerByte,
    9,
  );
  expect(await run(['eval', PLAIN, source])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('trained on plain text'),
  });
});

test('--per-document gives each line the score that it has alone, and replaces nothing but scores', async () => {
  const texts = ['the quiet river', 'é'.repeat(3000), 'Zq#9'];
  const source = scratch.file('a.log', `${texts[0]}\n\n${texts[1]}\n${texts[2]}\n`);
  const lines = jsonRows((await run(['eval', PLAIN, source, '--lines', '--per-document', '-'])).stdout);
  expect(lines.map(({ place, start }) => [place, start])).toEqual([
    ['line 1', texts[0]],
    ['line 3', 'é'.repeat(50)],
    ['line 4', texts[2]],
  ]);
  for (const [i, text] of texts.entries()) {
    const { bitsPerByte, bytes } = JSON.parse((await run(['eval', PLAIN, '-', '--raw', '--json'], text)).stdout);
    expect(lines[i]).toMatchObject({ source, bitsPerByte: expect.closeTo(bitsPerByte, 9), bytes });
  }
  const before = readFileSync(source);
  expect((await run(['eval', PLAIN, source, '--per-document', source])).stderr).toContain('is not a file of scores');
  expect(readFileSync(source)).toEqual(before);
});

test('train says which template it chose, and train and eval print the best baseline', async () => {
  expect(trained.stderr).toMatch(/^template: labels, since the answers are 4 labels/m);
  expect(trained.stdout).toMatch(/^Best baseline: [\d.]+% exact match/m);
  const wrong = scratch.file('a.jsonl', asJsonLines([pairs[0], { prompt: '7 snow', completion: 'bl\u001bue' }]));
  const { stdout, stderr } = await run(['eval', model, wrong]);
  expect(stdout).toMatch(
    /Best baseline: 50.0% exact match.*Worst labels:\n {2}"bl\\u001bue": 0 of 1 right.*taken for "white": 1/s,
  );
  expect(stderr).toMatch(/warning: The model does no better than/);
});

test.each(SPELLED_MODELS)(
  'the $template template answers, and --train gives an exported model its baselines',
  async ({ folder, prompt, answer }) => {
    expect((await run(['generate', folder, prompt])).stdout).toBe(`${answer}\n`);
    const data = scratch.file('a.jsonl', asJsonLines([{ prompt, completion: answer }]));
    const without = await run(['eval', folder, data, '--json']);
    expect(without.stderr).toMatch(/name the training examples with --train/);
    expect(JSON.parse(without.stdout)).toMatchObject({ exactMatch: 1, warnings: [] });
    const { baselines, warnings } = JSON.parse((await run(['eval', folder, data, '--json', '--train', data])).stdout);
    expect([baselines.length, baselines[0].exactMatch, warnings.length]).toEqual([4, 1, 1]);
    expect((await run(['eval', folder, data, '--train', scratch.file('a.txt', 'Text.')])).stderr).toMatch(
      /a.txt: expected prompts/,
    );
  },
);
