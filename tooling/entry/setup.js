// @ts-check
// Installs and builds a checkout, skipping whatever is up to date. The files in this folder are JavaScript because
// they run before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const STAMPS = join(ROOT, 'node_modules', '.cache', 'entropy-moe');

/**
 * Runs a program, with its output on standard error, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {void}
 */
function run(command, args, cwd = ROOT) {
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { cwd, shell, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`Set-up failed at: ${[command, ...args].join(' ')}\n${error?.message ?? 'Its output above says why.'}`);
  process.exit(status ?? 1);
}

/**
 * The script of the pnpm version that package.json names, fetched into the checkout on first use.
 * @returns {string}
 */
export function pnpmScript() {
  const { packageManager } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const folder = join(ROOT, '.cache', packageManager);
  const done = join(folder, 'installed');
  if (!existsSync(done)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{}');
    const flags = ['--prefix=.', '--global=false', '--prefer-offline', '--no-audit', '--no-fund', '--loglevel=error'];
    run('npm', ['install', packageManager, ...flags], folder);
    writeFileSync(done, '');
  }
  return join(folder, 'node_modules', 'pnpm', 'bin', 'pnpm.cjs');
}

/**
 * The files under a folder, apart from installed and built ones. Paths are relative to the checkout.
 * @param {string} folder
 * @returns {string[]}
 */
function filesUnder(folder) {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    if (/^(\..*|node_modules|dist|runs|test)$/.test(entry.name)) return [];
    const path = `${folder}/${entry.name}`;
    return entry.isDirectory() ? filesUnder(path) : [path];
  });
}

/**
 * Does a step, unless it was last done on the same inputs and its outputs are still there.
 * @param {string} name
 * @param {string[]} inputs
 * @param {string[]} outputs
 * @param {() => void} work
 * @returns {void}
 */
function step(name, inputs, outputs, work) {
  const stamp = join(STAMPS, name);
  const fingerprint = () => {
    const hash = createHash('sha256').update(`${process.platform} ${process.arch}`);
    for (const path of inputs) hash.update(`\0${path}\0`).update(readFileSync(join(ROOT, path)));
    return hash.digest('hex');
  };
  const current = existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint();
  if (current && outputs.every((path) => existsSync(join(ROOT, path)))) return;
  console.error(`Setting up: ${name}...`);
  rmSync(stamp, { force: true });
  work();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, fingerprint());
}

/** @returns {void} */
export function setUp() {
  if (Number.parseInt(process.versions.node, 10) < 20) {
    console.error(`entropy-moe needs Node 20 or newer, and this is ${process.versions.node}.`);
    process.exit(1);
  }
  const files = ['packages', 'examples', 'tooling'].flatMap(filesUnder);
  const manifests = files.filter((path) => path.endsWith('/package.json'));
  const settings = ['package.json', 'pnpm-workspace.yaml', 'pnpm-lock.yaml', ...manifests];
  step('install', settings, ['node_modules/tsx', 'packages/cli/node_modules', 'examples/node_modules'], () => {
    const flags = ['--prefer-offline', '--config.confirm-modules-purge=false', '--config.update-notifier=false'];
    run(process.execPath, [pnpmScript(), 'install', '--loglevel=error', ...flags]);
  });

  const sources = files.filter((path) => /^packages\/[^/]+\/src\/|^tooling\/(build|workspace)\.ts$/.test(path));
  const built = manifests.flatMap((path) => /^packages\/[^/]+\//.exec(path)?.map((at) => `${at}dist/index.js`) ?? []);
  step('build', [...settings, ...sources], built, () =>
    run(process.execPath, ['node_modules/tsx/dist/cli.mjs', 'tooling/build.ts', '--no-types']),
  );
}
