// For a page or a worker. In Node the package's name leads to node.ts.
import { useBackend } from '@entropy-moe/backends/web';
import { loadModelFromUrl } from '@entropy-moe/blt-model';
import { type Ask, asker, type Complete, type Forget } from './asker.js';

const calls = asker(useBackend, loadModelFromUrl);

export const ask: Ask = calls.ask;
export const complete: Complete = calls.complete;
export const forget: Forget = calls.forget;
