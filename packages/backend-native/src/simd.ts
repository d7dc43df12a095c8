import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { InputError } from '@entropy-moe/core';

/** The instruction sets that the kernels are written for, best first, with the CPU features each needs. */
export const SIMD_PATHS = {
  avx512: { label: 'AVX-512', features: ['avx512f', 'avx512dq', 'avx512vl', 'avx512bw', 'fma'] },
  avx2: { label: 'AVX2', features: ['avx2', 'fma'] },
  neon: { label: 'NEON', features: ['neon'] },
  generic: { label: 'generic vectors', features: [] },
} satisfies Record<string, { label: string; features: string[] }>;

export type Simd = keyof typeof SIMD_PATHS;

/** The features that both the CPU and the operating system support. */
function cpuFeatures(): string[] {
  if (process.arch === 'arm64') return ['neon'];
  if (process.arch !== 'x64') return [];
  // Windows has no such list. Its one prebuilt addon fails its self-test on a processor without these.
  if (process.platform === 'win32') return SIMD_PATHS.avx2.features;
  try {
    const listing =
      process.platform === 'darwin'
        ? execFileSync('/usr/sbin/sysctl', ['-n', 'machdep.cpu.features', 'machdep.cpu.leaf7_features'], {
            encoding: 'utf8',
            stdio: ['ignore', 'pipe', 'ignore'],
          })
        : (/^flags\s*:(.*)$/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))?.[1] ?? '');
    return listing.toLowerCase().split(/\s+/);
  } catch {
    return [];
  }
}

/** The paths that this machine can run, best first. */
export function supportedSimd(): Simd[] {
  const features = new Set(cpuFeatures());
  return (Object.keys(SIMD_PATHS) as Simd[]).filter((name) => SIMD_PATHS[name].features.every((f) => features.has(f)));
}

/** The path that `ENTROPY_MOE_SIMD` names, or else the best one. */
export function chooseSimd(): Simd {
  const supported = supportedSimd();
  const forced = process.env.ENTROPY_MOE_SIMD?.trim().toLowerCase();
  if (!forced) return supported[0];
  if (supported.includes(forced as Simd)) return forced as Simd;
  const problem = Object.hasOwn(SIMD_PATHS, forced) ? 'this CPU does not support' : 'is not an instruction set';
  throw new InputError(
    `ENTROPY_MOE_SIMD is ${JSON.stringify(forced)}, which ${problem}. Unset it, or use one of: ${supported.join(', ')}.`,
  );
}

export function simdFlags(simd: Simd): string[] {
  if (simd === 'generic') return [];
  const features = simd === 'neon' ? [] : SIMD_PATHS[simd].features;
  return [`-DEMOE_${simd.toUpperCase()}`, ...features.map((feature) => `-m${feature}`)];
}
