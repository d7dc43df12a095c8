// What can be checked of other platforms from Linux on x64: `npm run check:platforms -- [WORD...]`.
// It needs a build, clang and Wine. Zig and the Windows Node come from npm.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnoses } from '@entropy-moe/backends';
import { compileAddon, compileFlags } from '../../packages/backend-native/src/build.js';
import { run } from '../packaging/run.js';
import { zigFolder } from '../toolchains/npm-tool.js';
import { buildWasm, COMMITTED_MODULES } from '../toolchains/wasm.js';
import { ROOT } from '../workspace.js';
import { once, SCRATCH } from './projects.js';
import { runChecks, selected } from './report.js';
import { worksOnWindows } from './windows.js';

const zig = once(zigFolder);

async function wasmIsCurrent(): Promise<void> {
  await zig();
  for (const [path, features] of COMMITTED_MODULES)
    assert.ok((await buildWasm(features)).equals(readFileSync(path)), `${path} differs. Run \`npm run build:wasm\`.`);
}

async function buildsWithClang(): Promise<void> {
  const command = [process.execPath, join(ROOT, 'packages/cli/dist/bin.js'), 'doctor', '--json'];
  const { backends }: Diagnoses = JSON.parse(await run('env', ['CXX=clang++', ...command]));
  const native = backends.find(({ name }) => name === 'native');
  assert.ok(native?.available && native.selfTest.passed, JSON.stringify(native));
}

async function buildsForMacOs(): Promise<void> {
  const compiler = { path: join(await zig(), 'zig'), args: ['c++', '-target', 'aarch64-macos'], identity: '' };
  const target = join(SCRATCH, 'macos.node');
  // Zig's linker makes libraries, but no bundles. It would spend minutes on building libc++, which macOS has.
  const linking = ['-shared', '-nostdlib++', '-Wl,-undefined,dynamic_lookup'];
  await compileAddon(compiler, compileFlags('neon'), target, linking);
  const addon = readFileSync(target);
  assert.equal(addon.toString('hex', 0, 8), 'cffaedfe0c000001', 'It is no Mach-O file for arm64');
  assert.ok(addon.includes('_napi_register_module_v1'), 'Node would not find its entry point');
}

await runChecks(
  selected([
    ['Windows: the installed command trains, resumes, locks and saves under Wine', worksOnWindows],
    ['macOS: the addon compiles and links for arm64', buildsForMacOs],
    ['wasm: the committed module is what the sources build', wasmIsCurrent],
    ['clang: the addon passes its self-test', buildsWithClang],
  ]),
);
