#!/usr/bin/env node
// @ts-check
// The `entropy-moe` command of the repository itself: in a checkout, or installed from git.
import { existsSync } from 'node:fs';

const inCheckout = existsSync(new URL('../../pnpm-workspace.yaml', import.meta.url));
if (inCheckout) (await import('./setup.js')).setUp();

const packages = inCheckout ? 'packages' : 'dist/node_modules/@entropy-moe';
const command = new URL(`../../${packages}/cli/dist/bin.js`, import.meta.url);
if (!existsSync(command)) {
  console.error('error: entropy-moe is built as it is installed from git. Install it again without --ignore-scripts.');
  process.exit(1);
}
await import(command.href);
