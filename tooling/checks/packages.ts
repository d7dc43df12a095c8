// Installs the packages in the ways that users do, and uses them: `npm run check:packages -- [WORD...]`.
// It needs `npm run build` first, and a machine on which `entropy-moe doctor` finds every backend.
// The git install and the version run see only what is committed.
import assert from 'node:assert/strict';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { pack, tarballOf } from '../packaging/pack.js';
import { run } from '../packaging/run.js';
import { buildPrebuilt } from '../toolchains/prebuilt.js';
import { ROOT, type WorkspacePackage, withDependencies, workspacePackages } from '../workspace.js';
import { doctorsCommandsWork, OPTIONAL_BACKENDS, trainsOnNativeAlone } from './command.js';
import { buildsWithVite, hasTypes, importsInEveryNode } from './libraries.js';
import { asksInBunAndDeno, asksWhenBundled, teachesAndAsks } from './programs.js';
import { importTool, installedOf, nodes, once, projectWith, SCRATCH } from './projects.js';
import { projectFromRegistry } from './registry.js';
import { type Check, runChecks, selected } from './report.js';

const all = workspacePackages();
const packed = once(() => pack(all, SCRATCH));
const entriesOf = (packages: WorkspacePackage[]): string[] =>
  packages.flatMap((pkg) => pkg.entries.map((entry) => entry.specifier));

async function projectFromTarballs(name: string, packages: WorkspacePackage[]): Promise<string> {
  await packed();
  return projectWith(
    name,
    packages.map((pkg) => tarballOf(pkg, SCRATCH)),
  );
}

async function gitInstall(): Promise<void> {
  const project = await projectWith('from-git', [
    `git+${pathToFileURL(ROOT)}#${(await run('git', ['rev-parse', 'HEAD'])).trim()}`,
  ]);
  await trainsOnNativeAlone(project);
  await teachesAndAsks(project, 'wasm');
  await hasTypes(project, ['entropy-moe']);
  await doctorsCommandsWork(project);
}

async function registryInstall(): Promise<void> {
  const project = await projectFromRegistry([await buildPrebuilt('linux-x64', SCRATCH, ['avx2'])]);
  await teachesAndAsks(project, 'native');
  await trainsOnNativeAlone(project);
  await asksInBunAndDeno(project);
  await asksWhenBundled(project);
}

async function tarballInstall(): Promise<void> {
  const project = await projectFromTarballs('from-tarballs', withDependencies(['cli']));
  await trainsOnNativeAlone(project, (await nodes()).at(-1));

  // The same project then takes the optional packages, to save a second download of all the rest.
  await run('npm', ['install', '--prefer-offline', ...all.map((pkg) => tarballOf(pkg, SCRATCH))], project);
  await importsInEveryNode(project, entriesOf(all));
  await hasTypes(project, entriesOf(all));
  const forBrowsers = [
    ...withDependencies(['blt-model', 'backend-webgpu', 'backend-wasm']).map((pkg) => pkg.name),
    ...['@entropy-moe/ask', 'entropy-moe'],
  ];
  await buildsWithVite(project, forBrowsers);
}

async function singleInstall(): Promise<void> {
  const packages = withDependencies(['patcher']);
  const project = await projectFromTarballs('single', packages);
  assert.deepEqual(
    installedOf(project, [...OPTIONAL_BACKENDS, '@entropy-moe/backend-webgpu', '@entropy-moe/backend-native']),
    [],
  );
  await importsInEveryNode(project, entriesOf(packages));
}

async function lintTarball(pkg: WorkspacePackage): Promise<void> {
  await packed();
  const tarball = tarballOf(pkg, SCRATCH);
  const files = (await run('tar', ['-tzf', tarball])).split('\n');
  for (const name of ['README.md', 'LICENSE']) assert.ok(files.includes(`package/${name}`), `It has no ${name}`);
  assert.doesNotMatch(await run('tar', ['-xzOf', tarball, 'package/package.json']), /workspace:/);

  // In this process, since starting attw's compiler again for each package would take minutes.
  const bytes = new Uint8Array(readFileSync(tarball));
  const [{ publint }, attw] = await Promise.all(
    ['publint/src/index-node.js', '@arethetypeswrong/core/dist/index.js'].map(importTool),
  );
  assert.deepEqual((await publint({ pack: { tarball: bytes.buffer }, level: 'warning' })).messages, []);
  const { types, problems } = await attw.checkPackage(attw.createPackageFromTarballData(bytes));
  assert.ok(types, 'It has no types');
  // The packages are ES modules only.
  const counts = ({ resolutionKind }: { resolutionKind?: string }): boolean =>
    !['node10', 'node16-cjs'].includes(resolutionKind ?? '');
  assert.deepEqual(problems.filter(counts), []);
}

async function versionRun(): Promise<void> {
  const clone = join(SCRATCH, 'clone');
  await run('git', ['clone', '--quiet', ROOT, clone]);
  symlinkSync(join(ROOT, 'node_modules'), join(clone, 'node_modules'));
  writeFileSync(join(clone, '.changeset', 'trial.md'), '---\n"@entropy-moe/core": minor\n---\n\nA trial.\n');
  await run(process.execPath, [join('node_modules', '@changesets', 'cli', 'bin.js'), 'version'], clone);
  const [major, minor] = all[0].manifest.version.split('.').map(Number);
  for (const { folder, name } of all) {
    const { version } = JSON.parse(readFileSync(join(clone, 'packages', folder, 'package.json'), 'utf8'));
    assert.equal(`${name}@${version}`, `${name}@${major}.${minor + 1}.0`);
  }
  assert.match(readFileSync(join(clone, 'packages', 'core', 'CHANGELOG.md'), 'utf8'), /A trial/);
}

await runChecks(
  selected([
    ["git install: trains on native, and doctor's commands bring the other backends on every Node", gitInstall],
    ['registry: entropy-moe runs on prebuilt kernels in Node, Bun and Deno, and in bundles', registryInstall],
    ['tarballs: the command trains; all entries import on every Node, with types, and build with Vite', tarballInstall],
    ['single package: imports on every Node, and brings no backend', singleInstall],
    ...all.map((pkg): Check => [`publint, attw and contents: ${pkg.name}`, () => lintTarball(pkg)]),
    ['changesets: a version run moves all packages together', versionRun],
  ]),
);
