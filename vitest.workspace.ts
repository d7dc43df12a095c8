import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { playwright } from '@vitest/browser-playwright';
import type { TestProjectInlineConfiguration } from 'vitest/config';
import { CHROMIUM } from './tooling/testing/chromium.js';
import { workspacePackages } from './tooling/workspace.js';

const folders = [
  ...workspacePackages().map((pkg) => `packages/${pkg.folder}`),
  'examples',
  'examples/playground',
  'examples/pronounce',
  'tooling',
];

const SLOW = '*.slow.test.ts';

function projectOf(folder: string, slow: boolean): TestProjectInlineConfiguration {
  const name = `${slow ? 'slow:' : ''}${folder.replace('packages/', '')}`;
  const include = [`${folder}/test/**/${slow ? SLOW : '*.test.ts'}`];
  return { extends: true, test: { name, include, exclude: slow ? [] : [`**/${SLOW}`] } };
}

/** Two for each folder that has tests: those named `slow:...` belong to `npm run test:slow`, and the others to `npm test`. */
const projects = folders
  .filter((folder) => existsSync(new URL(`${folder}/test`, import.meta.url)))
  .flatMap((folder) => [projectOf(folder, false), projectOf(folder, true)]);

const SUITE = 'packages/backends/test';

/** The backend suite again, on `wasm` in a page that may have threads. */
const inChromium: TestProjectInlineConfiguration = {
  extends: true,
  resolve: { alias: { './in-node.js': fileURLToPath(new URL(`${SUITE}/in-browser.ts`, import.meta.url)) } },
  server: { headers: { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' } },
  test: {
    name: 'slow:chromium',
    include: [`${SUITE}/{ops,precision,oracle,decoding}.test.ts`, `${SUITE}/training.suite.ts`],
    fileParallelism: false,
    browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: { executablePath: CHROMIUM } }),
      instances: [{ browser: 'chromium' }],
    },
  },
};

if (CHROMIUM || process.env.CI) projects.push(inChromium);
else console.warn('Skipped: the backend suite in a browser, which needs Chromium.');

export default projects;
