// What a built page downloads to ask a model, and that it loses nothing by it.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { complete } from '@entropy-moe/ask/node';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { COLOUR_MODEL, SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { CHROMIUM } from '../../../tooling/testing/chromium.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const scratch = scratchFiles();
const TASKS = [...SPELLED_MODELS, { folder: COLOUR_MODEL, prompt: '7 snow' }];
const TEXT_MODEL = join(ROOT, 'fixtures', 'model-v2');

const PAGE = `<script type="module">
import { complete, loadModel, saveModel, trainOnPairs } from 'entropy-moe';
window.calls = { complete, loadModel, saveModel, trainOnPairs };
</script>`;

describe.skipIf(!CHROMIUM && !process.env.CI)('a page built with Vite', () => {
  let [root, server, browser] = [];
  beforeAll(async () => {
    const asking = PAGE.replaceAll(', loadModel, saveModel, trainOnPairs', '');
    root = scratch.folder({ 'asking/index.html': asking, 'all/index.html': PAGE });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync(join(ROOT, 'packages', 'entropy-moe'), join(root, 'node_modules', 'entropy-moe'));
    for (const name of ['asking', 'all']) {
      await build({
        root: join(root, name),
        base: './',
        logLevel: 'error',
        build: { outDir: join(root, 'dist', name) },
      });
    }
    for (const [n, { folder }] of [...TASKS, { folder: TEXT_MODEL }].entries())
      cpSync(folder, join(root, 'dist', `model-${n}`), { recursive: true });
    server = await preview({ root, preview: { port: 0 }, logLevel: 'error' });
    browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu'] });
  });
  afterAll(() => Promise.all([server.close(), browser.close()]));

  async function open(name: string) {
    const page = await browser.newPage();
    const loaded = [];
    page.on('request', (request) => loaded.push(new URL(request.url()).pathname));
    await page.goto(`${server.resolvedUrls.local[0]}${name}/`);
    const ask = (n, prompt, options = {}) =>
      page.evaluate((args) => calls.complete(...args), [`/model-${n}`, prompt, options]);
    return { page, loaded, ask };
  }

  test('loads at most 150 KB of gzipped code to answer under every template, as Node does', async () => {
    const { loaded, ask } = await open('asking');
    for (const [n, { folder, prompt }] of TASKS.entries()) {
      for (const [text, options] of [
        [prompt, {}],
        [prompt, { best: 3 }],
        [prompt.repeat(40), { maxBytes: 20 }],
      ]) {
        const [ours, expected] = [await ask(n, text, options), await complete(folder, text, options)];
        expect(ours.text).toBe(expected.text);
        expect(ours.confidence).toBeCloseTo(expected.confidence, 4);
      }
    }
    const code = loaded.filter((path) => path.includes('/assets/'));
    expect(code.length).toBeLessThan(readdirSync(join(root, 'dist', 'asking', 'assets')).length);
    const bytes = code.reduce((sum, path) => sum + gzipSync(readFileSync(join(root, 'dist', path))).length, 0);
    console.log(`${bytes} bytes of gzipped code`);
    expect(bytes).toBeLessThanOrEqual(150_000);
  });

  test('fetches the rest when it is to run a model of text or to train, and saves what it trains', async () => {
    const [{ prompt, answer }] = SPELLED_MODELS;
    const options = { temperature: 0, maxBytes: 12 };
    const first = await open('asking');
    await first.ask(0, prompt);
    expect((await first.ask(TASKS.length, 'the ', options)).text).toBe(
      (await complete(TEXT_MODEL, 'the ', options)).text,
    );
    expect((await first.ask(0, prompt)).text).toBe(answer);

    const second = await open('all');
    await second.ask(0, prompt);
    const learnt = await second.page.evaluate(async () => {
      const pairs = Array.from({ length: 300 }, (_, n) => ({
        prompt: `${n % 2 ? 'cat' : 'oak'} ${n}`,
        completion: n % 2 ? 'animal' : 'plant',
      }));
      const { model } = await calls.trainOnPairs(pairs, { steps: 40 });
      const folder = await navigator.storage.getDirectory();
      await calls.saveModel(model, folder);
      const again = await calls.saveModel(model, folder).catch(({ message }) => message);
      return [(await calls.complete(await calls.loadModel(folder), 'cat 7000')).text, again];
    });
    expect(learnt).toEqual(['animal', expect.stringContaining('already holds a model')]);
    expect((await second.ask(0, prompt)).text).toBe(answer);
  });
});
