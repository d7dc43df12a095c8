// Builds packages with tsup: `tsx tooling/build.ts [--no-types] [FOLDER...]`.
import { parseArgs } from 'node:util';
import { build } from 'tsup';
import { workspacePackages } from './workspace.js';

const { values, positionals } = parseArgs({ options: { 'no-types': { type: 'boolean' } }, allowPositionals: true });

for (const pkg of workspacePackages()) {
  if (positionals.length > 0 && !positionals.includes(pkg.folder)) continue;
  process.chdir(pkg.path);
  const publicSources = pkg.entries.map((entry) => entry.source);
  await build({
    config: false,
    entry: [...publicSources, ...pkg.internalSources],
    format: 'esm',
    target: 'es2023',
    dts: !values['no-types'] && { entry: publicSources },
    external: [/^#/],
    // These files load only through a bundler; see packages/tensor/src/gradients.ts.
    noExternal: [/^@tensorflow\/tfjs-core\/dist\//],
    esbuildOptions: (options) => {
      options.absWorkingDir = pkg.path;
    },
    removeNodeProtocol: false,
    clean: true,
    silent: true,
  });
}
