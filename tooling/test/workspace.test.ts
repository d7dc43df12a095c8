import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join, normalize, relative, resolve } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { circlesOf, folderCirclesOf } from '../checks/circles.js';
import { rootFields } from '../packaging/root-manifest.js';
import { ROOT, withDependencies, workspacePackages } from '../workspace.js';

const packages = workspacePackages();
const publicEntries = packages.flatMap((pkg) => pkg.entries.map((entry) => entry.specifier));
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

function importsOf({ path }) {
  return readdirSync(join(path, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(path, 'src', name))
    .flatMap((file) =>
      ts
        .preProcessFile(readFileSync(file, 'utf8'))
        .importedFiles.map(({ fileName }) => ({ file, specifier: fileName })),
    );
}

function isAllowed({ path, manifest }, { file, specifier }) {
  if (specifier.startsWith('.')) return !relative(path, resolve(dirname(file), specifier)).startsWith('..');
  if (specifier.startsWith('#')) return specifier in manifest.imports;
  if (isBuiltin(specifier)) return true;
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(specifier);
  const declared = name in { ...manifest.dependencies, ...manifest.optionalDependencies, ...manifest.peerDependencies };
  return declared && (!name.startsWith('@entropy-moe/') || publicEntries.includes(specifier));
}

test.each(packages)('$folder imports only public entries of declared dependencies', (pkg) => {
  expect(importsOf(pkg).filter((found) => !isAllowed(pkg, found))).toEqual([]);
});

test.each(packages)('$folder has no import circle between its files or its folders, even of types', (pkg) => {
  const imports = importsOf(pkg)
    .filter(({ specifier }) => specifier.startsWith('.') && specifier.endsWith('.js'))
    .map(({ file, specifier }) =>
      [file, resolve(dirname(file), specifier.replace(/\.js$/, '.ts'))].map((path) => relative(pkg.path, path)),
    );
  const entries = [...pkg.entries.map(({ source }) => source), ...pkg.internalSources].map(normalize);
  expect([...circlesOf(imports), ...folderCirclesOf(imports, entries)]).toEqual([]);
});

test('circles are found, and a shared import is none', () => {
  const diamond = [
    ['x/a', 'x/b'],
    ['x/a', 'y/c'],
    ['x/b', 'y/d'],
    ['y/c', 'y/d'],
  ];
  expect([...circlesOf(diamond), ...folderCirclesOf(diamond, [])]).toEqual([]);
  expect(circlesOf([...diamond, ['y/d', 'x/a']])).toEqual(['x/a -> x/b -> y/d -> x/a']);
  expect(folderCirclesOf([...diamond, ['y/d', 'x/e']], [])).toEqual(['x -> y -> x']);
});

test('the command brings only the CPU backends, and the model brings none', () => {
  const backendsOf = (folder: string) =>
    withDependencies([folder]).flatMap((pkg) => (pkg.folder.startsWith('backend-') ? [pkg.folder] : []));
  expect(backendsOf('cli')).toEqual(['backend-native', 'backend-wasm']);
  for (const folder of ['blt-model', 'trainer', 'eval', 'data']) expect(backendsOf(folder), folder).toEqual([]);
});

test('the root package.json lists what an install from git needs', () => {
  const { version, dependencies, optionalDependencies } = JSON.parse(read('package.json'));
  expect({ version, dependencies, optionalDependencies }, 'Run `npm run sync-root`').toEqual(rootFields());
});

test('the lockfile is tied to no registry', () => {
  expect(read('pnpm-lock.yaml').match(/^(?!\s*deprecated:).*(tarball:|https?:\/\/).*/gm)).toBeNull();
});
