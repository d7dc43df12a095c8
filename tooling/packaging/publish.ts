// Publishes the built packages, with the prebuilt kernels that the native backend then names as optional.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLATFORMS, prebuiltName } from '../toolchains/prebuilt.js';
import { workspacePackages } from '../workspace.js';
import { pack, tarballOf } from './pack.js';
import { run } from './run.js';

/** The checkout cannot list them, since a version of them exists only once it is published. */
async function withPrebuiltKernels(tarball: string, scratch: string): Promise<string> {
  await run('tar', ['-xzf', tarball, '-C', scratch]);
  const path = join(scratch, 'package', 'package.json');
  const manifest = JSON.parse(readFileSync(path, 'utf8'));
  const optionalDependencies = Object.fromEntries(
    Object.keys(PLATFORMS).map((name) => [prebuiltName(name), manifest.version]),
  );
  writeFileSync(path, `${JSON.stringify({ ...manifest, optionalDependencies }, null, 2)}\n`);
  return join(scratch, 'package');
}

/**
 * `prebuilt` lists folders from `buildPrebuilt`. Each package goes out after those that it needs, and one that the registry
 * has already is passed over, so a release that broke off can be repeated.
 */
export async function publish(prebuilt: string[], scratch: string, npmFlags: string[]): Promise<void> {
  const packages = workspacePackages();
  mkdirSync(scratch, { recursive: true });
  await pack(packages, scratch);
  const sources = [...prebuilt];
  for (const pkg of packages) {
    const tarball = tarballOf(pkg, scratch);
    sources.push(pkg.folder === 'backend-native' ? await withPrebuiltKernels(tarball, scratch) : tarball);
  }
  for (const source of sources) {
    await run('npm', ['publish', source, '--access=public', ...npmFlags], scratch).catch((error: Error) => {
      if (!/cannot publish over/i.test(error.message)) throw error;
    });
  }
}
