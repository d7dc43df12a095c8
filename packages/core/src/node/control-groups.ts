// The limits that Linux sets on a container, a service or a batch job. A limit on a group holds for all groups below it.
import { join, posix } from 'node:path';
import { readOrEmpty } from './system-files.js';

export const CGROUP_ROOT = '/sys/fs/cgroup';

export const ownMembership = (): string => readOrEmpty('/proc/self/cgroup');

/** The folders of this process's group and of all above it: in version 2, or for a `controller` in version 1. */
function groupFolders(root: string, membership: string, controller = ''): string[] {
  const lines = [...membership.matchAll(/^\d+:([^:]*):(\/.*)$/gm)];
  const own = lines.find(([, controllers]) => controllers.split(',').includes(controller))?.[2] ?? '/';
  const names = posix.normalize(own).split('/').filter(Boolean);
  return Array.from({ length: names.length + 1 }, (_, depth) => join(root, controller, ...names.slice(0, depth)));
}

/** @internal The cores' worth of time that Linux control groups allow, which Node 20 leaves out of `availableParallelism`. */
export function cpuQuota(root = CGROUP_ROOT, membership = ownMembership()): number {
  const limits = [
    ...groupFolders(root, membership).map((folder) => readOrEmpty(join(folder, 'cpu.max'))),
    ...groupFolders(root, membership, 'cpu').map((folder) =>
      ['quota', 'period'].map((name) => readOrEmpty(join(folder, `cpu.cfs_${name}_us`))).join(' '),
    ),
  ];
  const cores = limits.map((limit) => {
    const [quota, period] = limit.trim().split(/\s+/).map(Number);
    return quota > 0 && period > 0 ? Math.ceil(quota / period) : Number.POSITIVE_INFINITY;
  });
  return Math.min(...cores);
}

export interface MemoryLimit {
  bytes: number;
  /** By all processes under the limit, without the cached files that the kernel would give up. */
  usedBytes: number;
}

const MEMORY_FILES = [
  { controller: '', limits: ['memory.max', 'memory.high'], usage: 'memory.current', prefix: '' },
  { controller: 'memory', limits: ['memory.limit_in_bytes'], usage: 'memory.usage_in_bytes', prefix: 'total_' },
];

/** Every limit on this process's memory. Node's `constrainedMemory` sees only that of its own group. */
export function memoryLimits(root: string, membership: string): MemoryLimit[] {
  return MEMORY_FILES.flatMap(({ controller, limits, usage, prefix }) =>
    groupFolders(root, membership, controller).flatMap((folder) => {
      const numberIn = (name: string): number => Number(readOrEmpty(join(folder, name)));
      const stat = readOrEmpty(join(folder, 'memory.stat'));
      const statistic = (name: string): number => Number(new RegExp(`^${name} (\\d+)$`, 'm').exec(stat)?.[1] ?? 0);
      const cached = statistic(`${prefix}active_file`) + statistic(`${prefix}inactive_file`);
      const usedBytes = Math.max(0, numberIn(usage) - cached);
      // Version 1 also tells of a limit on a group that a container cannot see.
      const all = [...limits.map(numberIn), statistic('hierarchical_memory_limit')];
      return all.filter((bytes) => bytes > 0).map((bytes) => ({ bytes, usedBytes }));
    }),
  );
}
