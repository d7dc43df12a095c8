// Builds the kernels for every platform, and publishes all packages. Its arguments go to `npm publish`, as `--dry-run` may.
import { join } from 'node:path';
import { buildPrebuilt, PLATFORMS } from '../toolchains/prebuilt.js';
import { ROOT, workspacePackages } from '../workspace.js';
import { publish } from './publish.js';
import { run } from './run.js';

const npmFlags = process.argv.slice(2);
const { version } = workspacePackages()[0].manifest;

// The main package goes out last, so a registry that has it has all.
const isOut = await run('npm', ['view', `entropy-moe@${version}`, 'version', ...npmFlags]).catch(() => '');
if (isOut.trim()) console.log(`Version ${version} is published already.`);
else {
  const folder = join(ROOT, 'tarballs', 'release');
  const prebuilt: string[] = [];
  for (const platform of Object.keys(PLATFORMS)) {
    console.log(`Building the kernels for ${platform}`);
    prebuilt.push(await buildPrebuilt(platform, folder));
  }
  await publish(prebuilt, folder, npmFlags);
}
