import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exportModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { chromium } from 'playwright-core';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { CHROMIUM } from '../../../tooling/testing/chromium.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines, COLOUR_RUN, COLOUR_STEPS, COLOURS } from '../../../tooling/testing/pairs.js';
import { useTrainingCache } from '../../../tooling/testing/training.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const scratch = scratchFiles();
useTrainingCache(scratch);

test('the dictionary becomes pairs', () => {
  const path = join(scratch.folder({}), 'words.jsonl');
  execFileSync(process.execPath, ['--import', 'tsx', 'write-pairs.ts', path], { cwd: root });
  const pairs = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(pairs.length).toBeGreaterThan(120_000);
  expect(pairs).toContainEqual({ prompt: 'cat', completion: 'K AE T' });
  expect(pairs.filter(({ completion }) => !/^[A-Z ]+$/.test(completion))).toEqual([]);
});

test.skipIf(!CHROMIUM && !process.env.CI)('an int8 export answers in the page', async () => {
  const pairs = Object.entries(COLOURS).map(([prompt, completion]) => ({ prompt, completion }));
  const data = scratch.file('pairs.jsonl', asJsonLines(new Array(10).fill(pairs).flat()));
  const publicDir = scratch.folder({});
  const { out } = await train({
    data,
    val: data,
    out: join(publicDir, 'run'),
    steps: COLOUR_STEPS,
    overrides: COLOUR_RUN,
  });
  await exportModel(out, join(publicDir, 'model'), { dtype: 'int8' });

  const server = await (
    await createServer({ root, publicDir, server: { port: 0, watch: null }, logLevel: 'error' })
  ).listen();
  onTestFinished(() => server.close());
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  for (const { prompt, completion } of pairs) {
    await page.fill('input', prompt.toUpperCase());
    await page.click('button');
    await expect.poll(() => page.textContent('output'), { timeout: 60_000 }).toBe(completion);
  }
});
