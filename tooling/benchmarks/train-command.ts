import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { useNative } from '@entropy-moe/backend-native';
import { cacheFolder } from '@entropy-moe/core/node';
import { tf } from '@entropy-moe/tensor';
import type { TrainResult } from '@entropy-moe/trainer/node';
import { ROOT } from '../workspace.js';
import { peaksIn, reportingPeak } from './peaks.js';

export interface TrainCommand {
  /** Gets a new, empty folder, and returns the arguments of `train`. */
  argumentsIn(folder: string): string[];
  launcher?: string[];
  threads?: number;
}

/** The words that start so many ranks, which may be more than there are cores. */
export const launcherOf = (ranks: number): string[] =>
  ranks > 1
    ? [
        'mpirun',
        '-n',
        String(ranks),
        '--use-hwthread-cpus',
        '--oversubscribe',
        '--allow-run-as-root',
        ...(ranks > availableParallelism() ? ['--mca', 'mpi_yield_when_idle', '1'] : []),
      ]
    : [];

/** Runs `entropy-moe train` on `native` with an empty corpus cache, and removes all it wrote once `read` is done. */
export async function measureTraining<T>(
  { argumentsIn, launcher = [], threads }: TrainCommand,
  read: (result: TrainResult, peakOfEachRank: number[]) => T | Promise<T>,
): Promise<T> {
  // This compiles the addon. The caller may have started another copy of the backend, which has done so too.
  if (!tf.findBackendFactory('native')) await useNative();
  const folder = mkdtempSync(join(tmpdir(), 'entropy-moe-benchmark-'));
  try {
    symlinkSync(cacheFolder('native'), join(folder, 'native'));
    const fixed = ['--out', join(folder, 'run'), '--backend', 'native', '--json'];
    const peaks = join(folder, 'peaks');
    const [program, ...args] = [
      ...launcher,
      process.execPath,
      ...reportingPeak(peaks),
      join(ROOT, 'packages/cli/dist/bin.js'),
      'train',
    ];
    const env = { ...process.env, ENTROPY_MOE_CACHE: folder, ...(threads && { ENTROPY_MOE_THREADS: String(threads) }) };
    const output = execFileSync(program, [...args, ...argumentsIn(folder), ...fixed], { env, stdio: 'pipe' });
    return await read(JSON.parse(output.toString()), peaksIn(peaks));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
