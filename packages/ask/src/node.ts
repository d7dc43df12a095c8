import { fileURLToPath } from 'node:url';
import { useBackend } from '@entropy-moe/backends';
import { type BltModel, loadModelFromUrl } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { type Ask, asker, type Complete, type Forget } from './asker.js';

function load(source: string): Promise<BltModel> {
  if (/^https?:\/\//i.test(source)) return loadModelFromUrl(source);
  return loadModel(source.startsWith('file:') ? fileURLToPath(source) : source);
}

const calls = asker(useBackend, load);

export const ask: Ask = calls.ask;
export const complete: Complete = calls.complete;
export const forget: Forget = calls.forget;
