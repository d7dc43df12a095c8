// Writes the reference and the API report again, after a change to an export or a flag: `npm run reference`.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace.js';
import { referenceFiles } from './pages.js';

const { files } = referenceFiles();
rmSync(join(ROOT, 'docs', 'reference'), { recursive: true, force: true });
mkdirSync(join(ROOT, 'docs', 'reference'));
for (const [path, text] of files) writeFileSync(join(ROOT, path), text);
