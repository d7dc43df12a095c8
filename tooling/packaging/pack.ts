import { join } from 'node:path';
import type { WorkspacePackage } from '../workspace.js';
import { pnpm } from './run.js';

export function tarballOf({ name, manifest }: WorkspacePackage, destination: string): string {
  return join(destination, `${name.replace('@', '').replace('/', '-')}-${manifest.version}.tgz`);
}

/** Packs built packages. pnpm turns `workspace:` ranges into versions and adds the licence. */
export async function pack(packages: WorkspacePackage[], destination: string): Promise<void> {
  const filters = packages.map((pkg) => `--filter=./packages/${pkg.folder}`);
  await pnpm([...filters, '--recursive', 'pack', '--pack-destination', destination]);
}
