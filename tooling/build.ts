// Builds packages with tsup, then their types: `tsx tooling/build.ts [--no-types | --no-check] [FOLDER...]`.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { deflateSync } from 'node:zlib';
import { build, type Options } from 'tsup';
import { ROOT, workspacePackages } from './workspace.js';

const { values, positionals } = parseArgs({
  options: { 'no-types': { type: 'boolean' }, 'no-check': { type: 'boolean' } },
  allowPositionals: true,
});

const packages = workspacePackages().filter((pkg) => positionals.length === 0 || positionals.includes(pkg.folder));

/** A server's gzip gains little on base64, so a module is compressed before it becomes that. */
const deflatedWasm: NonNullable<Options['esbuildPlugins']>[number] = {
  name: 'deflated-wasm',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.wasm$/ }, ({ path }) => ({
      contents: deflateSync(readFileSync(path), { level: 9 }),
      loader: 'base64',
    })),
};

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
    esbuildPlugins: [deflatedWasm],
    removeNodeProtocol: false,
    clean: true,
    silent: true,
  });
}

// The root has the main package's name and exports, so a script in the checkout that imports `entropy-moe` arrives here.
mkdirSync(join(ROOT, 'dist'), { recursive: true });
for (const entry of ['index', 'node']) {
  const source = `export * from '../packages/entropy-moe/dist/${entry}.js';\n`;
  for (const extension of ['js', 'd.ts']) writeFileSync(join(ROOT, 'dist', `${entry}.${extension}`), source);
}

if (!values['no-types']) (await import('./packaging/declarations.js')).writeDeclarations(packages, values['no-check']);
