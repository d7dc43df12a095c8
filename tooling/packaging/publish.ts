// Publishes the built packages, with the prebuilt kernels that the native backend then names as optional.
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLATFORMS, prebuiltName } from '../toolchains/prebuilt.js';
import { type WorkspacePackage, workspacePackages } from '../workspace.js';
import { pack, tarballOf } from './pack.js';
import { run } from './run.js';

/** What the checkout's manifests cannot say: where it is hosted, and the prebuilt kernels, which exist only once they are published. */
function additionsTo({ folder, manifest }: WorkspacePackage): object {
  const host = process.env.GITHUB_REPOSITORY;
  const kernels = Object.keys(PLATFORMS).map((platform) => [prebuiltName(platform), manifest.version]);
  return {
    ...(host && {
      repository: { type: 'git', url: `git+https://github.com/${host}.git`, directory: `packages/${folder}` },
    }),
    ...(folder === 'backend-native' && { optionalDependencies: Object.fromEntries(kernels) }),
  };
}

async function unpackToPublish(pkg: WorkspacePackage, scratch: string): Promise<string> {
  const folder = mkdtempSync(join(scratch, `${pkg.folder}-`));
  await run('tar', ['-xzf', tarballOf(pkg, scratch), '-C', folder, '--strip-components=1']);
  const path = join(folder, 'package.json');
  writeFileSync(
    path,
    `${JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), ...additionsTo(pkg) }, null, 2)}\n`,
  );
  return folder;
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
  for (const pkg of packages) sources.push(await unpackToPublish(pkg, scratch));
  for (const source of sources) {
    await run('npm', ['publish', source, '--access=public', ...npmFlags], scratch).catch((error: Error) => {
      if (!/cannot publish over/i.test(error.message)) throw error;
    });
  }
}
