// Packs each named package, with those it depends on, into a folder of its own: `npm run tarballs -- [PACKAGE...]`.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, withDependencies, workspacePackages } from '../workspace.js';
import { pack } from './pack.js';

const folders = process.argv.length > 2 ? process.argv.slice(2) : ['cli'];
const known = workspacePackages().map((pkg) => pkg.folder);
const unknown = folders.find((folder) => !known.includes(folder));
if (unknown !== undefined) {
  console.error(`error: There is no package "${unknown}". Choose from ${known.sort().join(', ')}.`);
  process.exit(1);
}

for (const folder of folders) {
  const destination = join(ROOT, 'tarballs', folder);
  rmSync(destination, { recursive: true, force: true });
  await pack(withDependencies([folder]), destination);
  console.log(`To install ${folder} in a project: npm install "${destination}"/*.tgz`);
}
