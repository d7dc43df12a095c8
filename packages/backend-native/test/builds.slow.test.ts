// The other builds of the kernels, held to the results of the default one.
import { execFile, execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { deserialize } from 'node:v8';
import { KERNEL_SOURCES, KERNEL_UNITS } from '@entropy-moe/kernels';
import { afterAll, type TestContext, test } from 'vitest';
import { needsNative } from '../../../tooling/testing/backend.js';
import { evaluateCase } from '../../../tooling/testing/op-cases.js';
import { compileFlags, compileUnits } from '../src/build.js';
import { type Compiler, findCompiler, runCompiler } from '../src/compiler.js';
import { useNative } from '../src/index.js';
import { SIMD_PATHS, type Simd, supportedSimd } from '../src/simd.js';
import { expectClose } from './agreement.js';
import { ALL_CASES } from './cases.js';

needsNative();

const SLOW = { timeout: 600_000 };
const run = promisify(execFile);
const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'native-builds-'));
afterAll(() => rmSync(folder, { recursive: true }));

function need(available: boolean, tool: string, { skip }: TestContext) {
  if (!available && process.env.CI) throw new Error(`CI needs ${tool}`);
  skip(!available, `needs ${tool}`);
}

/** Runs all cases in a process with this environment, checks the results, and returns its device. */
async function checkBuild(env: Record<string, string>): Promise<string> {
  const file = join(folder, 'results');
  await run(process.execPath, ['--import', 'tsx', here('run-cases.ts'), file], { env: { ...process.env, ...env } });
  const { device, results } = deserialize(readFileSync(file));
  await useNative({ threads: 1 });
  for (const [name, call] of Object.entries(ALL_CASES)) expectClose(results[name], await evaluateCase(call), name);
  return device;
}

test.for(['avx2', 'generic'] as const)('the %s path agrees', SLOW, async (simd, { skip, expect }) => {
  skip(!supportedSimd().includes(simd), `this CPU lacks ${simd}`);
  expect(await checkBuild({ ENTROPY_MOE_SIMD: simd })).toContain(SIMD_PATHS[simd].label);
});

test('AddressSanitizer finds nothing, and no unwritten float reaches a result', SLOW, async (context) => {
  const { path, args } = findCompiler();
  const library = execFileSync(path, [...args, '-print-file-name=libasan.so'], { encoding: 'utf8' }).trim();
  need(existsSync(library), 'libasan', context);
  await checkBuild({ ENTROPY_MOE_SANITIZE: 'address', LD_PRELOAD: library, ASAN_OPTIONS: 'detect_leaks=0' });
});

async function standaloneResults(compiler: Compiler, simd: Simd, emulator?: string) {
  const own = mkdtempSync(join(folder, simd));
  const [program, flags] = [join(own, 'standalone'), compileFlags(simd)];
  const objects = await compileUnits(compiler, flags, KERNEL_UNITS, own);
  const linking = [...(emulator ? ['-static'] : []), '-o', program];
  await runCompiler(compiler, [
    ...flags,
    '-O0',
    '-iquote',
    KERNEL_SOURCES,
    here('standalone.cc'),
    ...objects,
    ...linking,
  ]);
  const { stdout } = await run(emulator ?? program, emulator ? [program] : [], {
    encoding: 'buffer',
    maxBuffer: 1 << 28,
  });
  const floats = new Float32Array(new Uint8Array(stdout).buffer);
  const results = [];
  for (let at = 0; at < floats.length; at += 1 + floats[at]) {
    results.push({ values: floats.subarray(at + 1, at + 1 + floats[at]) });
  }
  return results;
}

test('the NEON path agrees under emulation', SLOW, async (context) => {
  context.skip(process.arch === 'arm64', 'every other test runs NEON here');
  const [cross, emulator] = ['aarch64-linux-gnu-g++', 'qemu-aarch64'];
  for (const tool of [cross, emulator]) need(spawnSync(tool, ['--version']).status === 0, tool, context);
  const expected = await standaloneResults(findCompiler(), supportedSimd()[0]);
  context.expect(expected.length).toBeGreaterThan(100);
  expectClose(await standaloneResults({ path: cross, args: [], identity: '' }, 'neon', emulator), expected);
});
