// Drives the playground in headless Chromium, served the way `npm run playground` serves it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { createServer, type ViteDevServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM as executablePath } from '../../../tooling/testing/chromium.js';
import { scratchFiles } from '../../../tooling/testing/files.js';

const ORACLE = fileURLToPath(new URL('../../../fixtures/blt-tiny-a', import.meta.url));
const oracle = JSON.parse(readFileSync(join(ORACLE, 'expected.json'), 'utf8'));
const scratch = scratchFiles();

const setUps = [
  { backend: 'WebGPU', query: '?backend=webgpu', args: ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'] },
  // A software adapter is no GPU, so `auto` passes it over.
  { backend: 'CPU', query: '', args: ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'] },
];

describe.skipIf(!executablePath && !process.env.CI)('in Chromium', () => {
  let server: ViteDevServer;
  beforeAll(async () => {
    const root = fileURLToPath(new URL('..', import.meta.url));
    server = await (await createServer({ root, server: { port: 0, watch: null }, logLevel: 'error' })).listen();
  });
  afterAll(() => server.close());

  describe.each(setUps)('on $backend', ({ backend, query, args }) => {
    let browser: Browser;
    let page: Page;
    const uncaught: Error[] = [];

    const textOf = (selector: string) => page.locator(selector).textContent();
    const texts = (selector: string) => page.locator(selector).allTextContents();
    const analysed = () => page.waitForSelector('#analysis[aria-busy=false]');

    async function type(text: string) {
      await page.fill('#text', text);
      await analysed();
    }

    async function drop(path: string) {
      const session = await page.context().newCDPSession(page);
      const data = { items: [], files: [path], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
        await session.send('Input.dispatchDragEvent', { type, x: 300, y: 30, data });
      }
    }

    async function modelBecomes(name: string) {
      await page.waitForSelector(`#model-name:has-text("${name}")`);
      await analysed();
    }

    beforeAll(async () => {
      browser = await chromium.launch({ executablePath, args });
      page = await browser.newPage();
      page.setDefaultTimeout(100_000);
      page.on('pageerror', (error) => uncaught.push(error));
      await page.goto(server.resolvedUrls.local[0] + query);
      await modelBecomes('trained on');
    });
    afterEach(() => expect(uncaught).toEqual([]));
    afterAll(() => browser.close());

    test('opens on a trained model with patches, threshold and experts, and names its backend', async () => {
      expect(await textOf('#backend')).toMatch(new RegExp(`^${backend}:`));
      if (backend === 'CPU') expect(await textOf('#backend')).toMatch(/threads, WebAssembly/);
      expect(await page.isVisible('#backend-note')).toBe(false);
      expect(await textOf('main')).not.toMatch(/\bnats\b/);
      const patches = await texts('#patches span');
      expect(patches.join('')).toBe(`▸${await page.inputValue('#text')}`);
      expect(Number(/([\d.]+) bits/.exec(await textOf('#summary'))[1])).toBeLessThan(4);
      expect(await page.locator('#strip .threshold line').count()).toBe(1);
      const layers = Number(/(\d+) patch layers/.exec(await textOf('#model-facts'))[1]);
      expect(await textOf('#model-size')).toMatch(/^[\d,]+ parameters = [\d,]+ network .* hash tables/);
      expect((await texts('#strip .experts text')).join('')).toMatch(
        new RegExp(`^[0-7]{${patches.length * layers * 2}}$`),
      );
    });

    test('shows markup as text, and takes an empty text', async () => {
      await type('<img src=x>é\n');
      expect((await texts('#patches span')).join('')).toBe('▸<img src=x>é·↵');
      await type('');
      expect(await texts('#patches span')).toEqual(['▸']);
      expect(await page.locator('img, .error:visible').count()).toBe(0);
    });

    test('streams generation until it is stopped', async () => {
      await page.fill('#temperature', '0');
      await page.fill('#max-bytes', '100000');
      await page.dblclick('#generate-start');
      await page.waitForFunction(() => document.getElementById('generated').textContent.length >= 4);
      await page.click('#generate-stop');
      await page.waitForSelector('#generate-start[aria-disabled=false]');
      expect(await textOf('#generated')).toMatch(/^[a-z ,.]{4,}$/i);
    });

    test('opens a picked folder and matches the oracle; a broken drop is explained and changes nothing', async () => {
      const [{ text, patch_lengths, loss }] = oracle.cases;
      await page.setInputFiles('#folder', ORACLE);
      await modelBecomes('blt-tiny-a');
      await type(text);
      expect((await texts('#patches span')).map(({ length }) => length)).toEqual(patch_lengths);
      expect(await textOf('#summary')).toContain(`${(loss / Math.LN2).toFixed(2)} bits`);

      const weights = readFileSync(join(ORACLE, 'model.safetensors')).subarray(0, 100_000);
      await drop(
        scratch.folder({ 'config.json': readFileSync(join(ORACLE, 'config.json')), 'model.safetensors': weights }),
      );
      await page.waitForSelector('#model-error:has-text("model.safetensors")');
      expect(await textOf('#model-name')).toBe('blt-tiny-a');
      await page.click('#shelf button:has-text("Starter")');
      await modelBecomes('Starter model');
    });

    // A software adapter would make too few steps in the time.
    test.runIf(backend === 'CPU')(
      'trains with a live curve, and the download opens again as the same model',
      async () => {
        await page.fill('#corpus', 'Too short.');
        await page.click('#train-start');
        await page.waitForSelector('#train-error:has-text("Too little text")');

        await page.fill('#corpus', 'The cat sat on the mat, and the dog lay by the door. '.repeat(100));
        await page.fill('#minutes', '0.2');
        await page.click('#train-start');
        // The page draws and answers while the run is still going.
        await page.waitForFunction(
          () =>
            document.querySelector('#train-loss .loss path') &&
            document.getElementById('train-start').ariaDisabled === 'true',
        );
        await modelBecomes('Your model');
        await expect.poll(() => page.locator('#train-loss .loss path').count()).toBe(2);
        // Guessing among 260 ids costs 8 bits.
        expect(Number.parseFloat(await textOf('#train-status'))).toBeLessThan(6.5);

        const view = async () => [await textOf('#summary'), await texts('#patches span, #strip .experts text')];
        const trained = await view();
        const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
        const zip = join(scratch.folder({}), download.suggestedFilename());
        await download.saveAs(zip);
        await drop(zip);
        await modelBecomes('your-model');
        expect(await view()).toEqual(trained);
      },
    );
  });
});
