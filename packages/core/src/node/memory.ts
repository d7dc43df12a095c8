import { freemem, platform, totalmem } from 'node:os';
import { CGROUP_ROOT, memoryLimits, ownMembership } from './control-groups.js';
import { readOrEmpty } from './system-files.js';

/** The bytes that this process could have at most: the machine's, or the tightest limit of a control group above it. */
export function machineMemory(root = CGROUP_ROOT, membership = ownMembership()): number {
  const limits = memoryLimits(root, membership).map(({ bytes }) => bytes);
  return Math.min(totalmem(), process.constrainedMemory() || totalmem(), ...limits);
}

/** The bytes of `machineMemory` that are free now. Cached files count as free. */
export function availableMemory(root = CGROUP_ROOT, membership = ownMembership()): number {
  // Only on Linux does the free figure include caches that would be given up.
  const free = platform() === 'linux' ? freemem() : totalmem();
  const left = memoryLimits(root, membership).map(({ bytes, usedBytes }) => Math.max(0, bytes - usedBytes));
  return Math.min(free, machineMemory(root, membership), ...left);
}

/** The most memory that this process has held. On Linux, `maxRSS` carries over from the parent, and VmHWM does not. */
export function peakMemoryBytes(): number {
  const kibibytes = /^VmHWM:\s*(\d+) kB/m.exec(readOrEmpty('/proc/self/status'))?.[1];
  return 1024 * Number(kibibytes ?? process.resourceUsage().maxRSS);
}
