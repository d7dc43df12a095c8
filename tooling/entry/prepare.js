// @ts-check
// To install this repository from git, npm clones it, runs `npm install` and this script there, and packs the result.
// npm also runs this script for `npx entropy-moe` in a checkout, where there is nothing to do.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';

// npm installs the root alone, while pnpm installs the whole workspace. npm comes here twice; one build is enough.
const installedByNpm = existsSync('node_modules/tsx') && !existsSync('packages/cli/node_modules');
if (installedByNpm && !existsSync('dist')) {
  for (const args of [['tooling/build.ts', '--no-check'], ['tooling/packaging/assemble.ts']]) {
    execFileSync(process.execPath, ['node_modules/tsx/dist/cli.mjs', ...args], { stdio: 'inherit' });
  }
}
