// Compiles the addon on first use, and keeps it in the user's cache folder.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { InputError, messageOf } from '@entropy-moe/core';
import { cacheFolder, findModule, makeFolder } from '@entropy-moe/core/node';
import { BINDING_UNIT, KERNEL_SOURCES, KERNEL_UNITS } from '@entropy-moe/kernels';
import { type Compiler, findCompiler, runCompiler } from './compiler.js';
import { SIMD_PATHS, type Simd, simdFlags } from './simd.js';

/** What only this backend has: the Node-API entry point, and the system's threads and memory. Nowhere in a bundle. */
const OWN_SOURCES: string = join(import.meta.url ? fileURLToPath(import.meta.url) : '', '../../native');

/** A lock whose holder has not touched it for this long was left by a process that died. */
const STALE_LOCK_MS = 10_000;

export function compileFlags(simd: Simd): string[] {
  const sanitizer = process.env.ENTROPY_MOE_SANITIZE;
  return [
    ...['-std=c++17', '-fPIC', '-pthread', '-fvisibility=hidden', '-ffp-contract=off', '-fno-math-errno'],
    ...simdFlags(simd),
    ...(sanitizer ? ['-O1', '-g1', `-fsanitize=${sanitizer}`, '-DEMOE_SANITIZE'] : ['-O2']),
  ];
}

function fingerprint(compiler: Compiler, flags: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([process.platform, process.arch, compiler.identity, flags]));
  for (const folder of [KERNEL_SOURCES, OWN_SOURCES]) {
    for (const name of fs.readdirSync(folder).sort()) hash.update(name).update(fs.readFileSync(join(folder, name)));
  }
  return hash.digest('hex').slice(0, 20);
}

/** Compiles each unit in parallel, inside `folder`, and returns the object files. `own` holds the platform's sources. */
export async function compileUnits(
  compiler: Compiler,
  flags: string[],
  units: string[][],
  folder: string,
  own: string = OWN_SOURCES,
): Promise<string[]> {
  const results = await Promise.allSettled(
    units.map(async (names) => {
      const stem = join(folder, `unit_${names[0]}`);
      fs.writeFileSync(`${stem}.cc`, names.map((name) => `#include "${name}.cc"\n`).join(''));
      const includes = ['-iquote', KERNEL_SOURCES, '-iquote', own];
      await runCompiler(compiler, [...flags, ...includes, '-c', `${stem}.cc`, '-o', `${stem}.o`]);
      return `${stem}.o`;
    }),
  );
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  });
}

export async function compileAddon(
  compiler: Compiler,
  flags: string[],
  target: string,
  linking: string[] = process.platform === 'darwin' ? ['-bundle', '-undefined', 'dynamic_lookup'] : ['-shared'],
): Promise<void> {
  const headers = join(findModule('node-api-headers', import.meta.url) ?? '', '../include');
  const folder = fs.mkdtempSync(join(dirname(target), 'building-'));
  try {
    const units = [...KERNEL_UNITS, ['addon', ...BINDING_UNIT]];
    const objects = await compileUnits(compiler, [...flags, '-DNAPI_VERSION=8', '-I', headers], units, folder);
    const built = join(folder, 'addon.node');
    await runCompiler(compiler, [...flags, ...linking, ...objects, '-o', built]);
    fs.renameSync(built, target);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Runs `build` unless another process makes `target` first. The lock only saves work: every build has its own folder
 * and ends in an atomic rename, so two at once do no harm.
 */
async function buildOnce(target: string, build: () => Promise<void>): Promise<void> {
  const lock = `${target}.lock`;
  const isHeld = (): boolean =>
    Math.abs(Date.now() - (fs.statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? 0)) < STALE_LOCK_MS;
  while (isHeld() && !fs.existsSync(target)) await sleep(100);
  if (fs.existsSync(target)) return;
  fs.writeFileSync(lock, '');
  const heartbeat = setInterval(() => fs.utimes(lock, new Date(), new Date(), () => {}), STALE_LOCK_MS / 10);
  try {
    await build();
  } finally {
    clearInterval(heartbeat);
    fs.rmSync(lock, { force: true });
  }
}

/** The path of the addon for one instruction set, compiled now if the cache lacks it. */
export async function buildAddon(simd: Simd): Promise<string> {
  if (!fs.existsSync(join(KERNEL_SOURCES, 'kernels.h'))) {
    throw new InputError(
      `A bundle cannot compile the native backend. Install @entropy-moe/native-${process.platform}-${process.arch} beside it, or keep the @entropy-moe packages out of it.`,
    );
  }
  const compiler = findCompiler();
  const flags = compileFlags(simd);
  const folder = cacheFolder('native');
  const target = join(folder, `${simd}-${fingerprint(compiler, flags)}.node`);
  if (fs.existsSync(target)) return target;
  try {
    makeFolder(folder);
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (error) {
    throw new InputError(
      `Cannot keep the native backend in ${folder} (${messageOf(error)}). Set ENTROPY_MOE_CACHE to a folder you can write to.`,
    );
  }
  process.stderr.write(`Compiling the native backend for ${SIMD_PATHS[simd].label}. This happens once.\n`);
  await buildOnce(target, () => compileAddon(compiler, flags, target));
  return target;
}
