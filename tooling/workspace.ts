import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

export interface WorkspacePackage {
  name: string;
  folder: string;
  path: string;
  /** Public entry points: what other code imports, and the source file behind it. */
  entries: { specifier: string; source: string }[];
  /** Sources that are built but not importable from outside: commands and `#` imports. */
  internalSources: string[];
  /** Workspace packages that this one needs at run time. */
  needs: string[];
  manifest: Manifest;
}

interface Manifest {
  name: string;
  version: string;
  description: string;
  files: string[];
  exports: Record<string, { default: string } | string>;
  imports?: Record<string, string>;
  bin?: Record<string, string>;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

const sourceOf = (built: string): string => built.replace(/^(\.\/)?dist\/(.*)\.js$/, 'src/$2.ts');

function readPackage(folder: string): WorkspacePackage {
  const path = join(ROOT, 'packages', folder);
  const manifest: Manifest = JSON.parse(readFileSync(join(path, 'package.json'), 'utf8'));
  return {
    name: manifest.name,
    folder,
    path,
    entries: Object.entries(manifest.exports).flatMap(([subpath, target]) =>
      typeof target === 'string'
        ? []
        : [{ specifier: manifest.name + subpath.slice(1), source: sourceOf(target.default) }],
    ),
    internalSources: Object.values({ ...manifest.imports, ...manifest.bin }).map(sourceOf),
    needs: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).filter((name) =>
      name.startsWith('@entropy-moe/'),
    ),
    manifest,
  };
}

/** Every package, each after those it needs. Throws on a dependency cycle. */
export function workspacePackages(): WorkspacePackage[] {
  let waiting = readdirSync(join(ROOT, 'packages'))
    .filter((folder) => existsSync(join(ROOT, 'packages', folder, 'package.json')))
    .map(readPackage);
  const ordered: WorkspacePackage[] = [];
  while (waiting.length > 0) {
    const names = new Set(waiting.map((pkg) => pkg.name));
    const ready = waiting.filter((pkg) => !pkg.needs.some((name) => names.has(name)));
    if (ready.length === 0) throw new Error(`Dependency cycle among ${[...names].join(', ')}`);
    ordered.push(...ready);
    waiting = waiting.filter((pkg) => !ready.includes(pkg));
  }
  return ordered;
}

/** The packages in these folders, and all that installing them brings. Optional peers are not among those. */
export function withDependencies(folders: string[]): WorkspacePackage[] {
  const all = workspacePackages();
  const wanted = new Set(all.filter((pkg) => folders.includes(pkg.folder)).map((pkg) => pkg.name));
  for (const pkg of all.toReversed()) {
    if (wanted.has(pkg.name)) for (const name in pkg.manifest.dependencies) wanted.add(name);
  }
  return all.filter((pkg) => wanted.has(pkg.name));
}
