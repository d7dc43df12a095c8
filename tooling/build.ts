// Builds packages with tsup, then their types: `tsx tooling/build.ts [--no-types] [FOLDER...]`.
import { parseArgs } from 'node:util';
import { build } from 'tsup';
import { workspacePackages } from './workspace.js';

const { values, positionals } = parseArgs({ options: { 'no-types': { type: 'boolean' } }, allowPositionals: true });

const packages = workspacePackages().filter((pkg) => positionals.length === 0 || positionals.includes(pkg.folder));

for (const pkg of packages) {
  process.chdir(pkg.path);
  await build({
    config: false,
    entry: [...pkg.entries.map((entry) => entry.source), ...pkg.internalSources],
    format: 'esm',
    target: 'es2023',
    // tsup leaves out dependencies and peers by itself, but would bundle optional ones.
    external: [/^#/, 'koffi'],
    // These files load only through a bundler; see packages/tensor/src/gradients.ts.
    noExternal: [/^@tensorflow\/tfjs-core\/dist\//],
    esbuildOptions: (options) => {
      options.absWorkingDir = pkg.path;
    },
    loader: { '.wasm': 'base64' },
    removeNodeProtocol: false,
    clean: true,
    silent: true,
  });
}

if (!values['no-types']) (await import('./packaging/declarations.js')).writeDeclarations(packages);
