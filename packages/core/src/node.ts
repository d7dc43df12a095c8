import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

/** A path in the user's cache folder for entropy-moe, or in `ENTROPY_MOE_CACHE` if that is set. Nothing is created. */
export function cacheFolder(name: string): string {
  const { ENTROPY_MOE_CACHE, XDG_CACHE_HOME } = process.env;
  if (ENTROPY_MOE_CACHE) return resolve(ENTROPY_MOE_CACHE, name);
  const base = XDG_CACHE_HOME || join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(base, 'entropy-moe', name);
}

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

/** The most memory that this process has held. On Linux, `maxRSS` carries over from the parent, and VmHWM does not. */
export function peakMemoryBytes(): number {
  const kibibytes = /^VmHWM:\s*(\d+) kB/m.exec(readOrEmpty('/proc/self/status'))?.[1];
  return 1024 * Number(kibibytes ?? process.resourceUsage().maxRSS);
}
