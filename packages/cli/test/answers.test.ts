// What generate and eval say about answers, prompts and their own files.
import { linkSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { defaultTemperature } from '@entropy-moe/blt-model';
import { readModelConfig } from '@entropy-moe/blt-model/node';
import { expect, test } from 'vitest';
import { COLOUR_MODEL, endAnswersAfter } from '../../../tooling/testing/answers.js';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines } from '../../../tooling/testing/pairs.js';
import { ROOT } from '../../../tooling/workspace.js';
import { jsonRows, runCommand } from './in-process.js';

const PLAIN = join(ROOT, 'fixtures/model-v2');
const scratch = scratchFiles();
const run = (args: string[], input?: string) => runCommand([...args, `--backend=${TEST_BACKEND}`], input);
const generate = (args: string[], input?: string) => run(['generate', COLOUR_MODEL, ...args], input);
const pairsFile = (...pairs: string[][]): string =>
  scratch.file('a.jsonl', asJsonLines(pairs.map(([prompt, completion]) => ({ prompt, completion }))));

test('a seed gives the text that it gave in earlier releases, at the temperature that the help states', async () => {
  const { stdout, stderr } = await run(['generate', PLAIN, '--prompt=the ', '--seed=1', '--max-bytes=7', '--json']);
  expect(JSON.parse(stdout)).toEqual({
    text: '\t\ufffd\ufffdsB\x04p',
    confidence: expect.any(Number),
    calibrated: false,
    finishReason: 'length',
  });
  expect(stderr).not.toContain('warning');
  const usual = defaultTemperature('command', await readModelConfig(PLAIN));
  expect((await run(['generate', '--help'])).stdout).toMatch(new RegExp(`\\(default:\\s+${usual},`));
});

test.each([
  [['7 snow'], ''],
  [['7 snow', '--json'], ''],
  [['7 snow', '--samples=2', '--temperature=0'], ''],
  [['--interactive'], '7 snow\n'],
  [['--prompts=-'], '7 snow\n'],
])('generate %j gives a long answer whole, and says when one is cut', async (args, input) => {
  endAnswersAfter(300);
  const whole = await generate(args, input);
  expect(whole.stdout).toContain(`w${'x'.repeat(299)}`);
  expect(whole.stdout + whole.stderr).not.toMatch(/warning|length/);
  const cut = await generate([...args, '--max-bytes=9'], input);
  expect(cut.stderr.match(/warning: .*cut after 9 bytes.*--max-bytes/g)).toHaveLength(1);
  if (cut.stdout.startsWith('{')) expect(JSON.parse(cut.stdout).finishReason).toBe('length');
});

test('a prompt far longer than any in training is named once, with its place', async () => {
  const long = 'snow '.repeat(420);
  const file = pairsFile(['7 snow', 'white'], [long, 'white'], [long, 'white']);
  const quiz = scratch.file('quiz.jsonl', asJsonLines([{ prompt: long, choices: ['a', 'b'], answer: 'A' }]));
  const warningsOf = async (...args: string[]) => (await run(args)).stderr.match(/warning: .*2,100 bytes.*/g);
  const once = (pattern: RegExp) => [expect.stringMatching(pattern)];
  expect(await warningsOf('generate', COLOUR_MODEL, long)).toEqual(once(/none in training/));
  expect(await warningsOf('generate', COLOUR_MODEL, '--prompts', file)).toEqual(once(/a\.jsonl, prompt 2: .* 1 more/));
  expect(await warningsOf('eval', COLOUR_MODEL, file)).toEqual(once(/a\.jsonl, line 2: .* 1 more/));
  expect(await warningsOf('eval', COLOUR_MODEL, '--task', `quiz=${quiz}`)).toEqual(once(/quiz, row 1: /));
});

test('--prompts gives one row for each line, and reads a pipe as it reads the file', async () => {
  const lines = ['7 snow', '', '8 sky', '   ', '', '9 coal'];
  const text = `${lines.join('\n')}\n`;
  const rows = (await generate(['--prompts', scratch.file('a.txt', text)])).stdout;
  expect(jsonRows(rows).map(({ prompt }) => prompt)).toEqual(lines);
  expect(jsonRows(rows)[5]).toMatchObject({ prompt: '9 coal', completion: 'black', finishReason: 'stop' });
  expect((await generate(['--prompts=-'], text)).stdout).toBe(rows);
  expect((await generate(['--prompts=-'], asJsonLines(lines.map((prompt) => ({ prompt }))))).stdout).toBe(rows);
});

test("eval passes on the reader's notes and warnings", async () => {
  const labelled = scratch.file('a.csv', `text,label\n${'a cold day,bad\na fine day,good\n'.repeat(10)}`);
  const { stdout, stderr } = await run(['eval', PLAIN, labelled, '--json']);
  expect(JSON.parse(stdout).warnings).toEqual([expect.stringContaining('label')]);
  expect(stderr).toContain(`warning: ${JSON.parse(stdout).warnings[0]}`);
  const extra = scratch.file('a.jsonl', asJsonLines([{ prompt: '7 snow', completion: 'white', season: 'winter' }]));
  expect((await run(['eval', COLOUR_MODEL, extra])).stderr).toContain('season');
});

test('JSON holds no character that a terminal would act on, and keeps its value', async () => {
  const prompt = '7\u009b2J\u202e\x7f\u200d父 snow';
  const file = pairsFile([prompt, 'white']);
  for (const { stdout } of [
    await generate(['--prompts', file]),
    await run(['eval', COLOUR_MODEL, file, '--per-document=-']),
  ]) {
    expect(stdout).toContain('"7\\u009b2J\\u202e\\u007f\u200d父 snow"');
    expect(JSON.parse(stdout).prompt).toBe(prompt);
  }
  expect((await run(['eval', COLOUR_MODEL, file, '--json'])).stdout).toContain('7\\u009b2J');
});

test('--raw is advised only where it is accepted', async () => {
  const sampling = ['generate', PLAIN, '--seed=1', '--max-bytes=40'];
  for (const { stderr } of [await run([...sampling, 'a', '--samples=1']), await run([...sampling, '-i'], 'a\n')]) {
    expect(stderr).toMatch(/written as U\+FFFD$/m);
  }
  const { status, stderr } = await generate(['--prompts', scratch.file('a.txt', new Uint8Array(200))]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/a\.txt: .*not text/)]);
  expect(stderr).not.toContain('--raw');
});

test.each(['0', '1.5', 'most'])('--top-p %s is refused before anything is printed', async (value) => {
  expect(await run(['generate', PLAIN, 'a prompt', '--top-p', value])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/--top-p.*above 0 and at most 1/),
  });
});

test('eval gives the best possible score where a prompt has several completions', async () => {
  const file = pairsFile(['7 snow', 'white'], ['7 snow', 'grey']);
  expect((await run(['eval', COLOUR_MODEL, file])).stdout).toMatch(/^50\.0% exact.*\n.*best possible .* is 50\.0%/);
  expect((await run(['eval', COLOUR_MODEL, pairsFile(['7 snow', 'grey'])])).stdout).not.toContain('best possible');
});

test("a document's start is its first 100 bytes, wherever a read ends", async () => {
  const lines = Array.from({ length: 120 }, (_, n) => `${n} `.padEnd(80 + (n % 40), 'abcdefg'));
  const { stdout } = await run(['eval', PLAIN, scratch.file('a.log', lines.join('\n')), '--lines', '--per-document=-']);
  expect(jsonRows(stdout).map(({ start }) => start)).toEqual(lines.map((line) => line.slice(0, 100)));
});

test('eval writes over none of its inputs, under any name', async () => {
  const scores = join(scratch.folder({}), 'scores.jsonl');
  const [link, hardLink, other] = ['link', 'hard', 'other'].map((name) => join(dirname(scores), `${name}.jsonl`));
  const data = pairsFile(['7 snow', 'white']);
  for (const _ of ['new', 'again'])
    expect((await run(['eval', COLOUR_MODEL, data, '--per-document', scores])).status).toBe(0);
  const before = readFileSync(scores);
  symlinkSync(scores, link);
  linkSync(scores, hardLink);
  for (const [input, output] of [
    [scores, scores],
    [link, scores],
    [scores, link],
    [hardLink, scores],
  ]) {
    const { stderr } = await run(['eval', COLOUR_MODEL, input, '--per-document', output]);
    expect(stderr).toContain(`would replace ${output}, which this command reads as ${input}`);
  }
  const targets = ['--targets', join(dirname(scores), 'sc*.jsonl'), '--per-document', scores];
  expect((await run(['eval', COLOUR_MODEL, data, ...targets])).stderr).toContain(`would replace ${scores}`);
  expect(readFileSync(scores)).toEqual(before);
  const task = `quiz=${scratch.file('quiz.csv', 'prompt,A,B,answer\nOne,x,y,A\n')}`;
  const both = await run(['eval', COLOUR_MODEL, data, '--task', task, '--rows-out', other, '--per-document', other]);
  expect(both.stderr).toContain(`--per-document and --rows-out both name ${other}`);
});
