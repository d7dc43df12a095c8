import { availableParallelism } from 'node:os';
import { InputError } from '@entropy-moe/core';
import { cpuQuota } from '@entropy-moe/core/node';

const MAX_THREADS = 1024;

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
