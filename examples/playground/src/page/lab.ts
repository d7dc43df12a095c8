import { type Remote, wrap } from 'comlink';
import type { Lab } from '../worker/main.js';

const worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });

/** All model work happens behind this, in the worker, so the page never freezes. */
export const lab: Remote<Lab> = wrap<Lab>(worker);

/** A worker that did not load never answers, so the first call races with this. */
export const workerFailure: Promise<never> = new Promise((_, reject) =>
  worker.addEventListener('error', ({ message }) =>
    reject(new Error(`The worker failed: ${message ?? 'it did not load'}.`)),
  ),
);
