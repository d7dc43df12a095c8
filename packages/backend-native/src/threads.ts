import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '@entropy-moe/core';

const MAX_THREADS = 1024;

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The cores' worth of time that Linux control groups allow, which Node 20 leaves out of `availableParallelism`. */
export function cpuQuota(root = '/sys/fs/cgroup', membership = readOrEmpty('/proc/self/cgroup')): number {
  const limits = [`${readOrEmpty(`${root}/cpu/cpu.cfs_quota_us`)} ${readOrEmpty(`${root}/cpu/cpu.cfs_period_us`)}`];
  for (let group = /^0::(\/.*)$/m.exec(membership)?.[1] ?? '/'; ; group = dirname(group)) {
    limits.push(readOrEmpty(join(root, group, 'cpu.max')));
    if (group === dirname(group)) break;
  }
  const cores = limits.map((limit) => {
    const [quota, period] = limit.trim().split(/\s+/).map(Number);
    return quota > 0 && period > 0 ? Math.ceil(quota / period) : Number.POSITIVE_INFINITY;
  });
  return Math.min(...cores);
}

export function usableCores(): number {
  return Math.min(availableParallelism(), cpuQuota(), MAX_THREADS);
}

/** The thread count asked for, or else that in `ENTROPY_MOE_THREADS`, or else one per usable core. */
export function chooseThreads(requested?: number): number {
  const given = requested ?? (process.env.ENTROPY_MOE_THREADS?.trim() || undefined);
  if (given === undefined) return usableCores();
  const threads = Number(given);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS) return threads;
  const source = requested === undefined ? 'ENTROPY_MOE_THREADS' : 'threads';
  throw new InputError(`${source} must be a whole number from 1 to ${MAX_THREADS}, not ${JSON.stringify(`${given}`)}.`);
}
