// Cross-compiles the native addon with Zig, and lays it out as one npm package for each platform.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { compileAddon, compileFlags } from '../../packages/backend-native/src/build.js';
import type { Simd } from '../../packages/backend-native/src/simd.js';
import { run } from '../packaging/run.js';
import { ROOT } from '../workspace.js';
import { zigFolder } from './npm-tool.js';

interface Platform {
  /** Zig's name for it, with the oldest glibc or macOS to run on. */
  target: string;
  paths: Simd[];
  testedOn: string;
}

/** By Node's `platform` and `arch`. */
export const PLATFORMS: Record<string, Platform> = {
  'linux-x64': { target: 'x86_64-linux-gnu.2.17', paths: ['avx512', 'avx2'], testedOn: 'real hardware' },
  'linux-arm64': { target: 'aarch64-linux-gnu.2.17', paths: ['neon'], testedOn: 'an emulator, never on real hardware' },
  'darwin-arm64': { target: 'aarch64-macos.11.0', paths: ['neon'], testedOn: 'nothing: it has never run' },
  'darwin-x64': { target: 'x86_64-macos.11.0', paths: ['avx2'], testedOn: 'nothing: it has never run' },
  'win32-x64': { target: 'x86_64-windows-gnu', paths: ['avx2'], testedOn: 'Wine, never on real Windows' },
};

const BACKEND = join(ROOT, 'packages', 'backend-native');
const fromBackend = createRequire(join(BACKEND, 'package.json'));

export const prebuiltName = (platform: string): string => `@entropy-moe/native-${platform}`;

/** Node's own functions are found as the addon loads. Windows wants to be told beforehand that they are in node.exe. */
async function linkingFor(os: string, zig: string, folder: string): Promise<string[]> {
  if (os === 'linux') return ['-shared', '-s'];
  if (os === 'darwin') return ['-shared', '-s', '-Wl,-undefined,dynamic_lookup'];
  const library = join(folder, 'node.lib');
  const definitions: string = fromBackend('node-api-headers').def_paths.node_api_def;
  await run(zig, ['dlltool', '-m', 'i386:x86-64', '-D', 'node.exe', '-d', definitions, '-l', library]);
  return ['-shared', '-s', library];
}

/** Builds a platform's package in a folder of its name under `parent`, and returns that folder. */
export async function buildPrebuilt(
  platform: string,
  parent: string,
  paths = PLATFORMS[platform].paths,
): Promise<string> {
  const { target, testedOn } = PLATFORMS[platform];
  const [os, cpu] = platform.split('-');
  const zig = join(await zigFolder(), 'zig');
  const folder = join(parent, `native-${platform}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const compiler = { path: zig, args: ['c++', '-target', target, '-g0'], identity: '' };
  const linking = await linkingFor(os, zig, folder);
  for (const simd of paths) await compileAddon(compiler, compileFlags(simd), join(folder, `${simd}.node`), linking);

  const { version, license, engines } = fromBackend('./package.json');
  const name = prebuiltName(platform);
  const description = `The prebuilt kernels of @entropy-moe/backend-native for ${platform}`;
  const where = { os: [os], cpu: [cpu], ...(os === 'linux' && { libc: ['glibc'] }) };
  const manifest = { name, version, description, license, engines, ...where, files: ['*.node', '*.mjs', '*.txt'] };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
  writeFileSync(join(folder, 'README.md'), `# ${name}\n\n${description}. This build is tested on ${testedOn}.\n`);
  copyFileSync(join(ROOT, 'LICENSE'), join(folder, 'LICENSE'));
  copyFileSync(join(await zigFolder(), 'lib', 'libcxx', 'LICENSE.TXT'), join(folder, 'libcxx-license.txt'));
  copyFileSync(join(BACKEND, 'dist', 'self-test.js'), join(folder, 'self-test.mjs'));
  return folder;
}
