import { availableParallelism } from 'node:os';
import { cpuQuota } from '@entropy-moe/core/node';
import { checkThreads, MAX_THREADS } from './threads.js';

/** @internal The thread count asked for, or else that in `ENTROPY_MOE_THREADS`, or else one per usable core. */
export function chooseThreads(requested?: number): number {
  if (requested !== undefined) return checkThreads(requested);
  const given = process.env.ENTROPY_MOE_THREADS?.trim();
  return given ? checkThreads(given, 'ENTROPY_MOE_THREADS') : Math.min(availableParallelism(), cpuQuota(), MAX_THREADS);
}
