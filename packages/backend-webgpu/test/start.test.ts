// These run the built package in a process of its own, to see what it prints and how it ends.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { useWebGpu as useInBrowser } from '@entropy-moe/backend-webgpu';
import { useWebGpu } from '@entropy-moe/backend-webgpu/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { dawnDoesNotLoad } from '../src/dawn-failure.js';
import { onWebGpu } from './gpu.js';

const PACKAGE = fileURLToPath(new URL('..', import.meta.url));

function runScript(body: string, cwd = PACKAGE, env = {}) {
  const script = `import { useWebGpu } from './dist/node.js';
    try { ${body} } catch (error) { console.log(error.name + ': ' + error.message); }`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd,
    env: { ...process.env, NODE_PATH: '', ...env },
    encoding: 'utf8',
    timeout: 60_000,
  });
  return { status, stdout, stderr };
}

describe('with an adapter', () => {
  onWebGpu();

  test('a process computes, prints nothing else and exits by itself, even with work still queued', () => {
    const result = runScript(`
      await useWebGpu();
      const { linear, tf } = await import('@entropy-moe/tensor');
      console.log((await linear(tf.tensor([[1, 2]]), tf.tensor([[3, 4]])).data())[0], 'gpu' in (globalThis.navigator ?? {}));
      for (let i = 0; i < 100; i++) linear(tf.ones([9, 9]), tf.ones([9, 9]));`);
    expect(result).toEqual({ status: 0, stdout: '11 false\n', stderr: '' });
  });

  test('allowSoftware: false accepts only hardware, and refuses quietly', async () => {
    const { hardwareGpu } = await useWebGpu();
    const result = runScript('console.log((await useWebGpu({ allowSoftware: false })).hardwareGpu);');
    expect(result.stdout).toMatch(hardwareGpu ? /^true/ : /^InputError: WebGPU found no hardware GPU/);
    expect(result).toMatchObject({ status: 0, stderr: '' });
  });
});

test.runIf(process.platform === 'linux')('no adapter: the error says what to install', () => {
  const { stdout } = runScript('await useWebGpu();', PACKAGE, { VK_ICD_FILENAMES: join(PACKAGE, 'no-driver.json') });
  expect(stdout).toMatch(/^InputError: WebGPU found no adapter.*apt install/);
});

test('no Dawn: the error gives the install command', () => {
  const folder = mkdtempSync(join(tmpdir(), 'no-dawn-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ['dist', 'package.json']) cpSync(join(PACKAGE, name), join(folder, name), { recursive: true });
  mkdirSync(join(folder, 'node_modules/@entropy-moe'), { recursive: true });
  symlinkSync(join(PACKAGE, '../core'), join(folder, 'node_modules/@entropy-moe/core'), 'junction');
  expect(runScript('await useWebGpu();', folder).stdout).toMatch(/^InputError: .*`npm install webgpu`/);
});

test.each([
  ['darwin', '24.6.0', 'dlopen(dawn.node): Symbol not found', /needs macOS 26/],
  ['linux', '5.4.0', "libc.so.6: version `GLIBC_2.34' not found", /needs glibc 2\.34/],
  ['linux', '5.14.0', "libstdc++.so.6: version `GLIBCXX_3.4.30' not found", /needs the libstdc\+\+ of GCC 12/],
  ['freebsd', '14.1', "Cannot find module 'dawn.node'", /no binary for freebsd x64/],
  ['darwin', '25.0.0', 'code signature invalid', /system: code signature invalid/],
])('Dawn does not load on %s %s: the error names the cause', (platform, release, complaint, cause) => {
  expect(dawnDoesNotLoad(complaint, { platform, release, arch: 'x64' }).message).toMatch(cause);
});

test('the browser entry names a missing API, and refuses a software adapter before opening a device', async () => {
  onTestFinished(() => void vi.unstubAllGlobals());
  vi.stubGlobal('navigator', {});
  await expect(useInBrowser()).rejects.toThrow(/WebGPU is not available here/);
  const info = { vendor: 'mesa', architecture: '', description: 'llvmpipe', isFallbackAdapter: false };
  vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => ({ info }) } });
  await expect(useInBrowser({ allowSoftware: false })).rejects.toThrow(/no hardware GPU, only llvmpipe/);
});
