import { type Remote, wrap } from 'comlink';
import type { Lab } from '../worker/main.js';

export const worker: Worker = new Worker(new URL('../worker/main.ts', import.meta.url), { type: 'module' });

/** All model work happens behind this, in the worker, so the page never freezes. */
export const lab: Remote<Lab> = wrap<Lab>(worker);
