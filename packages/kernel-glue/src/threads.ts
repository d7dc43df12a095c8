import { InputError } from '@entropy-moe/core';

export const MAX_THREADS = 1024;

/** @internal A thread count as a number. `source` names the setting that gave it. */
export function checkThreads(given: number | string, source = 'threads'): number {
  const threads = Number(given);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS) return threads;
  throw new InputError(`${source} must be a whole number from 1 to ${MAX_THREADS}, not ${JSON.stringify(`${given}`)}.`);
}

/** @internal */
export const describeThreads = (threads: number): string => `${threads} ${threads === 1 ? 'thread' : 'threads'}`;
