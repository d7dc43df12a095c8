// Brings the root package.json and the lockfile in step with the packages: `npm run sync-root`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace.js';
import { rootFields } from './root-manifest.js';
import { pnpm } from './run.js';

const path = join(ROOT, 'package.json');
writeFileSync(path, `${JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...rootFields() }, null, 2)}\n`);
await pnpm(['install', '--no-frozen-lockfile', '--prefer-offline']);
