import { withDependencies } from '../workspace.js';

type Ranges = Record<string, string>;

export interface RootFields {
  version: string;
  dependencies?: Ranges;
  optionalDependencies?: Ranges;
}

/**
 * What the root package.json must say for an install from git to work: the main package's version, and all that it
 * needs from the registry. npm reads these before it runs any script, so they have to be committed.
 */
export function rootFields(): RootFields {
  const manifests = withDependencies(['entropy-moe']).map((pkg) => pkg.manifest);
  const gather = (field: 'dependencies' | 'optionalDependencies'): Ranges | undefined => {
    const ranges: Ranges = {};
    for (const [name, range] of manifests.flatMap((manifest) => Object.entries(manifest[field] ?? {})).sort()) {
      if (name.startsWith('@entropy-moe/')) continue;
      if (ranges[name] && ranges[name] !== range)
        throw new Error(`Packages ask for both ${name}@${ranges[name]} and ${range}`);
      ranges[name] = range;
    }
    return Object.keys(ranges).length > 0 ? ranges : undefined;
  };
  return {
    version: manifests[manifests.length - 1].version,
    dependencies: gather('dependencies'),
    optionalDependencies: gather('optionalDependencies'),
  };
}
