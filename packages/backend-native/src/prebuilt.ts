// The kernels that come ready in an optional package for this platform.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { release } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { cacheFolder, findModule, makeFolder } from '@entropy-moe/core/node';
import type { Simd } from './simd.js';

/** Runs the addon's self-test, unless it has passed on this system before. Returns why it failed. */
async function problemWith(path: string): Promise<string | undefined> {
  const hash = createHash('sha256').update(readFileSync(path)).update(release()).digest('hex');
  const passed = join(cacheFolder('native'), `${hash.slice(0, 20)}.passed`);
  if (existsSync(passed)) return undefined;
  try {
    // In Electron, `execPath` is the whole application unless it is told otherwise.
    const env = { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' };
    await promisify(execFile)(process.execPath, [join(dirname(path), 'self-test.mjs'), path], { env, timeout: 60_000 });
  } catch (error) {
    const { stderr = '', signal, code } = error as { stderr?: string; signal?: string; code?: unknown };
    return /^\w*Error\b.*/m.exec(stderr)?.[0] ?? `it ended with ${signal ?? code}`;
  }
  try {
    makeFolder(dirname(passed));
    writeFileSync(passed, '');
  } catch {
    // Without a cache, the test runs at every start.
  }
  return undefined;
}

/** The path of a prebuilt addon for this instruction set, if one is installed and computes rightly here. */
export async function findPrebuilt(simd: Simd): Promise<string | undefined> {
  if (process.env.ENTROPY_MOE_SANITIZE) return undefined;
  const path = findModule(`@entropy-moe/native-${process.platform}-${process.arch}/${simd}.node`, import.meta.url);
  const problem = path && (await problemWith(path));
  if (!problem) return path;
  process.stderr.write(`note: ${path} is passed over, since it failed its self-test: ${problem}\n`);
  return undefined;
}
