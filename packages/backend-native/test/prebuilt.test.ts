import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findModule } from '@entropy-moe/core/node';
import { afterEach, expect, test, vi } from 'vitest';
import { needsNative } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { buildAddon } from '../src/build.js';
import { findPrebuilt } from '../src/prebuilt.js';
import { chooseSimd } from '../src/simd.js';

needsNative();
vi.mock('@entropy-moe/core/node', { spy: true });
const scratch = scratchFiles();
afterEach(() => {
  vi.unstubAllEnvs();
  vi.mocked(findModule).mockReset();
});

/** A package that holds this machine's own build, and an empty cache. */
async function install() {
  const folder = scratch.folder({});
  const path = join(folder, 'kernels.node');
  copyFileSync(await buildAddon(chooseSimd()), path);
  copyFileSync(new URL('../dist/self-test.js', import.meta.url), join(folder, 'self-test.mjs'));
  vi.mocked(findModule).mockReturnValue(path);
  vi.stubEnv('ENTROPY_MOE_CACHE', join(folder, 'cache'));
  return { folder, path };
}

test('a prebuilt addon is tested before its first use, and only then', async () => {
  const { folder, path } = await install();
  expect(await findPrebuilt(chooseSimd())).toBe(path);
  rmSync(join(folder, 'self-test.mjs'));
  expect(await findPrebuilt(chooseSimd())).toBe(path);
});

test.each([
  ['does not load', 'kernels.node', 'no addon', /Error: .*kernels.node/],
  ['crashes', 'self-test.mjs', "process.kill(process.pid, 'SIGILL')", /SIGILL/],
])('one that %s is passed over, with the reason', async (_, name, content, reason) => {
  const { folder } = await install();
  writeFileSync(join(folder, name), content);
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  expect(await findPrebuilt(chooseSimd())).toBeUndefined();
  expect(write.mock.lastCall[0]).toMatch(reason);
  expect(readdirSync(folder)).not.toContain('cache');
  write.mockRestore();
});
