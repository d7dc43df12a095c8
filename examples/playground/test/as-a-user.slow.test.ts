// The built playground, used as a newcomer would.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { useBackend } from '@entropy-moe/backends';
import { complete } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { BlobReader, BlobWriter, ZipReader } from '@zip.js/zip.js';
import { type Browser, chromium, type Page } from 'playwright-core';
import { build, type PreviewServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { COLOUR_MODEL, SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { CHROMIUM } from '../../../tooling/testing/chromium.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const scratch = scratchFiles();
const PHONE = { width: 360, height: 700 };
const MOODS = `id,review,mood\n${Array.from({ length: 300 }, (_, n) => `${n},${n % 2 ? 'lovely' : 'awful'} <b>film</b> ${n},${n % 2 ? 'good' : 'bad'}\n`).join('')}`;

describe.skipIf(!CHROMIUM && !process.env.CI)('the built playground', () => {
  let server: PreviewServer;
  let browser: Browser;
  beforeAll(async () => {
    const settings = { root: fileURLToPath(new URL('..', import.meta.url)), build: { outDir: scratch.folder({}) } };
    await build({ ...settings, logLevel: 'error' });
    server = await preview({ ...settings, preview: { port: 0 }, logLevel: 'error' });
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterAll(() => Promise.all([server.close(), browser.close()]));

  async function visit(path = '', viewport = { width: 1280, height: 900 }): Promise<Page> {
    const context = await browser.newContext({ viewport });
    const page = await context.newPage();
    const uncaught = [];
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => uncaught.push(error));
    onTestFinished(async () => {
      await context.close();
      expect(uncaught).toEqual([]);
    });
    await page.goto(server.resolvedUrls.local[0] + path);
    if (!path) await shows(page, 'Starter');
    return page;
  }

  async function shows(page: Page, name: string) {
    await page.waitForSelector(`#model-name:has-text("${name}")`);
    await page.waitForSelector('#analysis[aria-busy=false] #patches span');
  }

  const filesOf = (folder: string) => ['config.json', 'model.safetensors'].map((name) => join(folder, name));
  const width = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth);
  const isInView = (page: Page, selector: string) =>
    page.$eval(selector, (element) => {
      const { top, bottom } = element.getBoundingClientRect();
      return top >= -1 && bottom <= innerHeight + 1;
    });

  async function ask(page: Page, prompt: string) {
    await page.fill('#prompt', prompt);
    await page.click('#generate-start');
    await page.waitForSelector('#generate-start[aria-disabled=false]');
    return page.textContent('#generated');
  }

  async function download(page: Page) {
    const [started] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const zip = join(scratch.folder({}), started.suggestedFilename());
    await started.saveAs(zip);
    return zip;
  }

  test('teaches a task from a CSV file, keeps the model, and its download runs as the page says', async () => {
    const page = await visit();
    await page.setInputFiles('#examples', scratch.file('moods.csv', MOODS));
    await page.waitForSelector('#reading-summary:has-text("300 examples")');
    expect((await page.locator('#preview td').allTextContents()).slice(0, 2)).toEqual(['awful <b>film</b> 0', 'bad']);
    await page.fill('#teach-minutes', '0.1');
    await page.dblclick('#teach-start');
    expect(await page.evaluate(() => document.activeElement.id)).toBe('teach-start');
    await page.waitForSelector('#scores:has-text("Baseline")');
    expect(await page.textContent('#scores')).toContain('Your model100.0%');

    await page.reload();
    await shows(page, 'moods');
    expect(await ask(page, 'lovely film')).toBe('good');
    expect(await page.textContent('#generate-status')).toMatch(/^Confidence \d/);
    expect(await page.textContent('#alternatives')).toContain('bad');

    await page.check('#shrink');
    const zip = await download(page);
    const unpacked = {};
    for (const entry of await new ZipReader(new BlobReader(new Blob([readFileSync(zip)]))).getEntries())
      unpacked[entry.filename] = Buffer.from(await (await entry.getData(new BlobWriter())).arrayBuffer());
    expect(String(unpacked['ask.mjs'])).toBe(await page.textContent('#code'));
    const project = scratch.folder({ ...unpacked, 'node_modules/.keep': '' });
    symlinkSync(join(ROOT, 'packages', 'entropy-moe'), join(project, 'node_modules', 'entropy-moe'));
    expect(execFileSync(process.execPath, ['ask.mjs'], { cwd: project, encoding: 'utf8' })).toMatch(
      /^(good|bad) 0\.\d/,
    );

    await page.setInputFiles('#files', zip);
    await page.waitForSelector('#shelf li:nth-child(3)');
    expect(statSync(await download(page)).size).toBeLessThan(1.01 * statSync(zip).size);

    const damaged = readFileSync(zip);
    damaged[damaged.indexOf('"patching_threshold"') + 23] ^= 1;
    writeFileSync(zip, damaged);
    await page.setInputFiles('#files', zip);
    await page.waitForSelector('#model-error:has-text("moods.zip is damaged")');
  });

  test('a run that is stopped, while another model was opened, loses no model and claims nothing false', async () => {
    const page = await visit();
    await page.selectOption('#sample', 'languages');
    await page.waitForSelector('#preview td');
    await page.click('#teach-start');
    await page.waitForSelector('#teach-status:has-text("Training the language model")');
    await page.setInputFiles('#files', filesOf(COLOUR_MODEL));
    await shows(page, 'Chosen files');
    await page.click('#teach-stop');
    await page.waitForSelector('#teach-status:has-text("keeps it as")');
    expect(await page.textContent('#model-name')).toBe('Chosen files');
    await page.click('#shelf button:text-is("languages (stopped)")');
    await shows(page, 'languages');

    page.once('dialog', (dialog) => dialog.dismiss());
    await page.click('[aria-label="Remove languages (stopped)"]');
    await page.reload();
    await shows(page, 'languages');
    page.once('dialog', (dialog) => dialog.accept());
    await page.click('[aria-label="Remove languages (stopped)"]');
    await shows(page, 'Starter');
  });

  test('a task model answers as the library does, and its patches show the template', async () => {
    await useBackend();
    const page = await visit();
    const cases = [
      { folder: COLOUR_MODEL, prompt: '7 snow', seen: /^▸sColour\?▪u7 snow▪awhite▪$/ },
      { ...SPELLED_MODELS[0], seen: /e→E .*x→K →S / },
      { ...SPELLED_MODELS[1], seen: /^▸ 7 snow ▪$/ },
    ];
    for (const [n, { folder, prompt, seen }] of cases.entries()) {
      await page.setInputFiles('#files', filesOf(folder));
      await shows(page, n === 0 ? 'Chosen files' : `Chosen files ${n + 1}`);
      expect(await page.textContent('#output')).toBe('');
      const model = await loadModel(folder);
      for (const text of ['zzz 99', 'grass', prompt])
        expect(await ask(page, text)).toBe((await complete(model, text)).text);
      await page.click('#inspect-generated');
      await expect.poll(() => page.textContent('#patches'), { timeout: 20_000 }).toMatch(seen);
    }
  });

  test('says what is wrong with each wrong file, in view, and lists all models of a folder', async () => {
    const page = await visit();
    const [config, weights] = filesOf(COLOUR_MODEL);
    for (const [path, message] of [
      [config, 'has no weights beside it'],
      [weights, 'holds only weights'],
      [scratch.file('llama.gguf', 'GGUF'), 'of another program'],
      [scratch.file('cat.png', 'png'), 'cat.png holds no model'],
      [scratch.file('text.zip', 'no zip'), 'is no zip file'],
    ]) {
      await page.evaluate(() => scrollTo(0, 1e4));
      await page.setInputFiles('#files', path);
      await page.waitForSelector(`#model-error:has-text("${message}")`);
      expect(await isInView(page, '#model-error')).toBe(true);
    }
    const runs = scratch.folder({});
    for (const name of ['one', 'two']) cpSync(COLOUR_MODEL, join(runs, name), { recursive: true });
    await page.setInputFiles('#folder', runs);
    await page.waitForSelector('#model-note:has-text("There were 2 models")');
    await page.click('#shelf button:has-text("/two")');
    await shows(page, '/two');
  });

  test('a stream can be scrolled back, and ends when the model changes', async () => {
    const page = await visit();
    await page.fill('#prompt', `${'We must act.\n'.repeat(80)}We must `);
    await page.fill('#max-bytes', '100000');
    await page.fill('#temperature', '0');
    await page.click('#generate-start');
    const grows = async () => {
      const { length } = await page.textContent('#generated');
      await page.waitForFunction(
        (before) => document.getElementById('generated').textContent.length > before + 200,
        length,
      );
    };
    const below = () => page.$eval('#output', (box) => box.scrollHeight - box.scrollTop - box.clientHeight);
    await grows();
    expect(await below()).toBeLessThan(8);
    await page.$eval('#output', (box) => box.scrollTo(0, 0));
    await grows();
    expect(await page.$eval('#output', (box) => box.scrollTop)).toBe(0);
    await page.setInputFiles('#files', filesOf(COLOUR_MODEL));
    await shows(page, 'Chosen files');
    await page.waitForSelector('#generate-start[aria-disabled=false]');
    expect(await page.textContent('#output')).toBe('');
  });

  test('after a failed start or download it offers a way on', async () => {
    const page = await visit('?backend=nothing');
    await page.waitForSelector('#model-name:text-is("No model is open")');
    await page.route('**/starter/*', (route) => route.abort());
    await page.click('#use-cpu');
    await page.waitForSelector('#model-error:has-text("could not be downloaded")');
    await page.unroute('**/starter/*');
    await page.click('#retry');
    await shows(page, 'Starter');
  });

  test('fits a phone, and its patches can be reached by keyboard', async () => {
    const page = await visit('', PHONE);
    await page.fill('#text', `👩‍👩‍👧 ${'the United States of America '.repeat(20)}${'='.repeat(300)}`);
    await page.waitForSelector('#patches:has-text("===")');
    expect(await page.textContent('#patches')).toMatch(/^▸👩‍👩‍👧·{17} the/);
    await page.setInputFiles('#examples', scratch.file(`${'long'.repeat(40)}.csv`, MOODS));
    await page.waitForSelector('#preview td');
    expect(await width(page)).toBeLessThanOrEqual(PHONE.width);
    await page.focus('#text');
    for (const key of ['Tab', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    expect(await page.getAttribute('#patches span:nth-child(3)', 'aria-selected')).toBe('true');
    expect(await page.textContent('#patch-detail')).toContain('mean entropy');
    expect(await isInView(page, '#patch-detail')).toBe(true);
  });

  test('its manual has contents, pictures and reports, and knows which pages it lacks', async () => {
    const page = await visit('docs.html', PHONE);
    await page.waitForFunction(() => document.images[0]?.naturalWidth > 0);
    await page.click('summary');
    await page.click('#contents a[href$="study.md"]');
    await page.waitForSelector('#contents ul a', { state: 'attached' });
    expect(await width(page)).toBeLessThanOrEqual(PHONE.width);
    await page.click('article a[href$=".html"]');
    await page.waitForSelector('text=bits per byte');
    expect(page.url()).toMatch(/report.*\.html$/);
    await page.goto(`${server.resolvedUrls.local[0]}docs.html?page=docs/<i>.md`);
    await page.waitForSelector('article:has-text("no page “docs/<i>.md”")');
  });
});
