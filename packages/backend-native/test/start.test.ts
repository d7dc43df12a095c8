import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { InputError } from '@entropy-moe/core';
import { cpuQuota } from '@entropy-moe/core/node';
import { chooseThreads } from '@entropy-moe/kernel-glue/node';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { needsNative } from '../../../tooling/testing/backend.js';
import { buildAddon } from '../src/build.js';
import { useNative } from '../src/index.js';
import { chooseSimd } from '../src/simd.js';

needsNative();

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'native-start-'));
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function useFakeCompiler(script: string) {
  writeFileSync(join(folder, 'cxx'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('CXX', join(folder, 'cxx'));
  vi.stubEnv('ENTROPY_MOE_CACHE', folder);
}
const WRITE_OUTPUT = 'for last; do :; done; echo built > "$last"';

test('without a compiler it says how to get one, names the wasm backend, and can be tried again', async () => {
  vi.stubEnv('CXX', '');
  vi.stubEnv('PATH', folder);
  const error = await useNative().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/needs a C\+\+ compiler.*Install one with.*--backend wasm/);
  vi.stubEnv('CXX', 'no-such-compiler');
  await expect(useNative()).rejects.toThrow(/CXX names "no-such-compiler"/);
  vi.unstubAllEnvs();
  expect(await useNative({ threads: 2 })).toMatchObject({
    name: 'native',
    device: expect.stringMatching(/^2 threads/),
  });
});

test('a failed build shows what the compiler said and leaves nothing behind', async () => {
  useFakeCompiler('echo "too old" >&2; exit 1');
  await expect(buildAddon('generic')).rejects.toThrow(/too old\nIt needs a C\+\+17 compiler/);
  expect(readdirSync(join(folder, 'native'))).toEqual([]);
});

test('builds at the same time share one result, and a dead build does not block the next', async () => {
  useFakeCompiler(WRITE_OUTPUT);
  const [first, second] = await Promise.all([buildAddon('generic'), buildAddon('generic')]);
  expect(second).toBe(first);
  rmSync(first);
  writeFileSync(`${first}.lock`, '');
  utimesSync(`${first}.lock`, 1, 1);
  expect(await buildAddon('generic')).toBe(first);
  expect(readdirSync(dirname(first))).toHaveLength(1);
  useFakeCompiler(`${WRITE_OUTPUT} # a newer compiler`);
  expect(await buildAddon('generic')).not.toBe(first);
});

test('a cache folder that cannot be made is explained', async () => {
  writeFileSync(join(folder, 'file'), '');
  vi.stubEnv('ENTROPY_MOE_CACHE', join(folder, 'file'));
  await expect(buildAddon('generic')).rejects.toThrow(/Set ENTROPY_MOE_CACHE/);
});

test('bad settings are refused by name', () => {
  vi.stubEnv('ENTROPY_MOE_SIMD', process.arch === 'arm64' ? 'avx2' : 'neon');
  expect(chooseSimd).toThrow(/this CPU does not support.*generic/);
  vi.stubEnv('ENTROPY_MOE_SIMD', 'fast');
  expect(chooseSimd).toThrow(/"fast", which is not an instruction set/);
  vi.stubEnv('ENTROPY_MOE_THREADS', 'many');
  expect(chooseThreads).toThrow(/ENTROPY_MOE_THREADS must be a whole number/);
  expect(() => chooseThreads(0)).toThrow(/^threads must be/);
  expect(chooseThreads(3)).toBe(3);
});

test('the tightest quota of the control group and its parents counts', () => {
  mkdirSync(join(folder, 'pod/job'), { recursive: true });
  expect(cpuQuota(folder, '0::/pod/job\n')).toBe(Number.POSITIVE_INFINITY);
  writeFileSync(join(folder, 'pod/cpu.max'), '250000 100000\n');
  writeFileSync(join(folder, 'pod/job/cpu.max'), 'max 100000\n');
  expect(cpuQuota(folder, '0::/pod/job\n')).toBe(3);
});

test('threads survive a stop signal, run in workers, and let the process end', async () => {
  await useNative();
  const script = fileURLToPath(new URL('lifecycle.mjs', import.meta.url));
  const child = spawn(process.execPath, [script], { stdio: ['ignore', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  const lines = [];
  for await (const line of createInterface(child.stdout)) {
    lines.push(line);
    child.kill('SIGSTOP');
    await new Promise((resolve) => setTimeout(resolve, 20));
    child.kill('SIGCONT');
  }
  expect(lines).toEqual(Array(3).fill(String(300 * 128 ** 3)));
  expect(await exit).toEqual([0, null]);
});
