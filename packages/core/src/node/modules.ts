// Finding files of installed packages, in ways that a bundler leaves alone.
import Module from 'node:module';

/**
 * @internal The file that `specifier` names for the module at the URL or path `from`, if there is one. A CommonJS bundle has
 * no `import.meta.url`, so there the search starts at the running program.
 */
export function findModule(specifier: string, from: string | undefined): string | undefined {
  try {
    return Module.createRequire(from ?? process.argv[1]).resolve(specifier);
  } catch {
    return undefined;
  }
}
