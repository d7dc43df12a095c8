// Empty projects outside the checkout, into which the checks install as a user would.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../packaging/run.js';

export const SCRATCH: string = mkdtempSync(join(tmpdir(), 'entropy-moe-packages-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

export const NPM_FLAGS: string[] = ['--prefer-offline', '--no-audit', '--no-fund'];

export async function projectWith(name: string, installArguments: string[]): Promise<string> {
  const folder = join(SCRATCH, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name, private: true, type: 'module' }));
  await run('npm', ['install', ...NPM_FLAGS, ...installArguments], folder);
  return folder;
}

/** Those of the named packages that a project has. */
export function installedOf(project: string, names: string[]): string[] {
  return names.filter((name) => existsSync(join(project, 'node_modules', name)));
}

export function once<T>(make: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= make();
    return result;
  };
}

const NEWER_NODES = [22, 24];

/** Tools that only these checks need, and that would slow down everyone's first `npm start`. */
const tools = once(() =>
  projectWith('tools', [
    ...['publint@0.3.25', '@arethetypeswrong/core@0.18.5'],
    ...[
      'verdaccio@6.8.0',
      'esbuild@0.28.2',
      'webpack@5.114.2',
      '@oven/bun-linux-x64@1.5.0',
      '@deno/linux-x64-glibc@2.9.6',
    ],
    // What npm's `node` package installs, without the script that it takes to choose.
    ...NEWER_NODES.map((major) => `node${major}@npm:node-${process.platform}-${process.arch}@${major}`),
    ...['--no-bin-links', '--ignore-scripts'],
  ]),
);

/** A file of one of the tools, named by its path under node_modules. */
export const toolPath = async (path: string): Promise<string> => join(await tools(), 'node_modules', path);

// biome-ignore lint/suspicious/noExplicitAny: the tools are not installed when types are checked
export const importTool = async (path: string): Promise<any> => import(pathToFileURL(await toolPath(path)).href);

/** The running Node, which is 20 in CI, and the newer ones. */
export async function nodes(): Promise<string[]> {
  const folder = await tools();
  return [process.execPath, ...NEWER_NODES.map((major) => join(folder, 'node_modules', `node${major}`, 'bin', 'node'))];
}
