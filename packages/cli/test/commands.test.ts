// eval, score, generate, info and bench.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { madeUpText } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';
import { patchStrip, patchTable } from '../src/patch-view.js';
import { runCommand } from './in-process.js';

const ORACLE = join(ROOT, 'fixtures/blt-tiny-a');
const [expected] = JSON.parse(readFileSync(join(ORACLE, 'expected.json'), 'utf8')).cases;
const scratch = scratchFiles();

const run = (...args: string[]) => runCommand(args);
const json = async (...args: string[]) => JSON.parse((await run(...args, '--json')).stdout);

test("score and eval give the oracle's loss", async () => {
  const score = await json('score', ORACLE, '--text', expected.text);
  expect(score).toMatchObject({
    lossNats: expect.closeTo(expected.loss, 4),
    patchLengths: expected.patch_lengths,
    routes: [],
  });
  expect(score.entropies).toHaveLength(score.logProbs.length + 1);
  const file = scratch.file('a.jsonl', `${JSON.stringify({ text: expected.text })}\n{"text":""}\n`);
  expect(await json('eval', ORACLE, file)).toMatchObject({
    bitsPerByte: expect.closeTo(expected.loss / Math.LN2, 3),
    bytes: score.logProbs.length,
    documents: 1,
    skipped: 1,
  });
});

test('generate follows its seed, and a pipe gets the text that --json gives', async () => {
  const args = ['generate', ORACLE, '--prompt', '\x1b[2J', '--seed', '3', '--max-bytes', '200', '--ignore-eos'];
  const { text } = await json(...args);
  expect((await json(...args)).text).toBe(text);
  expect(text).toMatch(/(?![\t\n])\p{Cc}/u);
  expect((await run(...args)).stdout).toBe(`\x1b[2J${text}\n`);
});

test('generate --samples gives the texts of consecutive seeds', async () => {
  const args = (seed: number) => ['generate', ORACLE, '--prompt', 'a', '--max-bytes', '30', '--seed', String(seed)];
  const alone = [await json(...args(4)), await json(...args(5))];
  const texts = alone.map(({ text }) => text);
  expect(await json(...args(4), '--samples', '2')).toEqual({
    ...alone[0],
    samples: texts,
    confidences: alone.map(({ confidence }) => confidence),
    finishReasons: alone.map(({ finishReason }) => finishReason),
  });
  expect((await run(...args(4), '--samples', '2')).stdout).toBe(
    `--- sample 1 ---\na${texts[0]}\n--- sample 2 ---\na${texts[1]}\n`,
  );
});

test("info prints the paper's counts", async () => {
  expect((await run('info', 'blt-1b')).stdout).toMatch(
    /4,057,093,120 network \(1,461,867,520 active\).*400 \/ hidden 409,600 \/ hybrid 410,000/s,
  );
  expect((await json('info', ORACLE)).config.moe.router).toBe('dense');
});

test('bench reports a speed and the parameters', async () => {
  const result = await json('bench', scratch.file('a.txt', madeUpText(5000)), '--size', 'bench-xs', '--steps', '3');
  expect(result).toMatchObject({ bytesPerSecond: expect.any(Number), parameters: 2_864_240, router: 'entropy' });
});

test.each([
  [['score', 'no-such-folder', '--text', 'a'], /no-such-folder/],
  [['eval', ORACLE, 'missing.txt'], /missing\.txt/],
  [['generate', ORACLE, '--max-bytes', '1.5'], /whole number/],
  [['generate', ORACLE, '--temprature', '1'], /Did you mean --temperature/],
  [['info', 'tiny', '--set', 'global.layer=2'], /Did you mean "global.layers"/],
  [['info', 'tinny'], /tiny, small/],
])('%j is refused without a stack trace', async (args, message) => {
  const { status, stdout, stderr } = await run(...args);
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |may be a bug/m);
});

test('the patch views keep wide characters aligned and control characters inert', () => {
  const text = '父\x1b\nab'.repeat(4);
  const patchLengths = [1, ...Array(4).fill([2, 3, 2]).flat()];
  const score = {
    patchLengths,
    patchEntropies: patchLengths.map((_, j) => j / 4),
    routes: [patchLengths.map(() => [7, 0])],
  };
  const coloured = patchStrip(text, score, 40, true);
  const plain = patchStrip(text, score, 40, false);
  expect(coloured).not.toBe(plain);
  expect(stripVTControlCharacters(coloured)).toBe(plain);
  expect(plain.split('\n').slice(0, 3)).toEqual([
    'patch    <bos> …   父\\x1b\\n ab  …',
    'entropy  0.0   0.3 0.5      0.8 1.0',
    'layer 0  7,0   7,0 7,0      7,0 7,0',
  ]);
  expect(Math.max(...plain.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(40);
  expect(patchTable(text, score).split('\n')).toHaveLength(patchLengths.length + 1);
});

test("train --help says where the settings are listed, and that list has the model's and the training's", async () => {
  const [, args] = /"entropy-moe (info [^"]+)" lists every key/.exec((await run('train', '--help')).stdout);
  expect(await json(...args.split(' '), '--set', 'learningRate=0.5')).toMatchObject({ rate: 0.5, 'global.layers': 3 });
});
