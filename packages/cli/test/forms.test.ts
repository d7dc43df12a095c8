// Confidence, alternatives and required forms in generate and eval.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CALIBRATED_MODEL, COLOUR_MODEL } from '../../../tooling/testing/answers.js';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines, colourPairs } from '../../../tooling/testing/pairs.js';
import { jsonRows, runCommand } from './in-process.js';

const scratch = scratchFiles();
const run = (args, input) => runCommand([...args, `--backend=${TEST_BACKEND}`], input);
const generate = (args, input) => run(['generate', CALIBRATED_MODEL, ...args], input);

test('a row below the least confidence is kept, without its answer', async () => {
  const { stdout } = await generate(['--prompts=-', '--min-confidence=0.5'], '7 snow\n\nснег\n');
  const [high, low] = [(p) => p > 0.9, (p) => p < 0.1].map((holds) => expect.toSatisfy(holds));
  expect(jsonRows(stdout)).toEqual([
    { prompt: '7 snow', completion: 'white', confidence: high, finishReason: 'stop' },
    { prompt: '', completion: null, confidence: low, finishReason: 'stop' },
    { prompt: 'снег', completion: null, confidence: low, finishReason: 'stop' },
  ]);
  const one = await generate(['снег', '--min-confidence=0.5']);
  expect([one.stdout, one.stderr]).toEqual([
    '\n',
    expect.stringMatching(/no answer: its confidence of .* is below 0.5/),
  ]);
});

test('a released model says that its confidence is not calibrated', async () => {
  const { stdout, stderr } = await run(['generate', COLOUR_MODEL, '7 snow', '--json', '--min-confidence=0.1']);
  expect(JSON.parse(stdout)).toEqual({
    text: 'white',
    confidence: expect.any(Number),
    calibrated: false,
    finishReason: 'stop',
  });
  expect(stderr).toContain('has no calibration');
});

test('--best lists answers with their probabilities', async () => {
  const { answers } = JSON.parse((await generate(['7 snow', '--best=3', '--json'])).stdout);
  expect(answers).toHaveLength(3);
  const lines = answers.map(({ text, probability }) => `${probability.toFixed(4)}\t${text}\n`);
  expect((await generate(['7 snow', '--best=3'])).stdout).toBe(lines.join(''));
});

test.each([
  ['--choices', 'a.txt', '\ufeffpink\r\n\r\nwhite \r\n', 'white'],
  ['--choices', 'a.json', '["pink", "white!"]', 'white!'],
  ['--json-schema', 'a.json', '{"enum": ["white"]}', '"white"'],
])('%s reads %s', async (flag, name, content, answer) => {
  expect((await run(['generate', COLOUR_MODEL, '7 snow', flag, scratch.file(name, content)])).stdout).toBe(
    `${answer}\n`,
  );
});

test.each([
  ['--choices', 'a.txt', '\n', /a\.txt: there are no choices/],
  ['--choices', 'a.json', '["a", 1]', /a\.json: choices\.1/],
  ['--json-schema', 'a.json', '{"type": ', /a\.json/],
  ['--json-schema', 'a.json', '{"if": {}}', /a\.json: at #: the keyword "if" is not supported/],
])('%s refuses %s with %j', async (flag, name, content, message) => {
  const { status, stderr } = await generate(['7 snow', flag, scratch.file(name, content)]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('eval reports on confidence and alternatives, and draws the plot', async () => {
  const pairs = [...colourPairs(9), { prompt: '7 snow', completion: 'blue' }];
  const [data, plot] = [scratch.file('a.jsonl', asJsonLines(pairs)), join(scratch.folder({}), 'plot.svg')];
  const args = ['eval', CALIBRATED_MODEL, data, '--best=4', '--min-confidence=0.5'];
  const scores = JSON.parse((await run([...args, '--json', '--plot', plot])).stdout);
  expect(scores).toMatchObject({
    exactMatch: 0.9,
    calibrated: true,
    amongBest: { best: 4, exactMatch: 1 },
    taken: { share: 1, precision: 0.9 },
  });
  const rows = jsonRows((await run([...args, '--per-document=-'])).stdout);
  expect(scores.calibrationError).toBeCloseTo(rows.reduce((sum, { confidence }) => sum + confidence, 0) / 10 - 0.9, 6);
  expect(readFileSync(plot, 'utf8')).toMatch(/^<svg xmlns=.*<circle/s);
  expect((await run(args)).stdout).toMatch(/among the best 4 for 100.0%\nCalibration error: 0\.\d+\nAt 95% precision/);
  const onText = await run(['eval', CALIBRATED_MODEL, scratch.file('a.txt', 'text'), '--best=2']);
  expect([onText.status, onText.stderr]).toEqual([1, expect.stringContaining('this is plain text')]);
});
