import { existsSync } from 'node:fs';
import type { TestProjectInlineConfiguration } from 'vitest/config';
import { workspacePackages } from './tooling/workspace.js';

const folders = [
  ...workspacePackages().map((pkg) => `packages/${pkg.folder}`),
  'examples',
  'examples/playground',
  'examples/pronounce',
  'tooling',
];

/** One project per folder that has tests; `vitest.config.ts` passes this list on. */
const projects: TestProjectInlineConfiguration[] = folders
  .filter((folder) => existsSync(new URL(`${folder}/test`, import.meta.url)))
  .map((folder) => ({
    extends: true,
    test: { name: folder.replace('packages/', ''), include: [`${folder}/test/**/*.test.ts`] },
  }));

export default projects;
