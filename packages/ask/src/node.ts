import { fileURLToPath } from 'node:url';
import { useBackend } from '@entropy-moe/backends';
import { type BltModel, loadModelFromUrl } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { tf } from '@entropy-moe/tensor';
import { type Ask, asker, type Complete, type Forget } from './asker.js';
import { inTurn } from './in-turn.js';

function load(source: string): Promise<BltModel> {
  if (/^https?:\/\//i.test(source)) return loadModelFromUrl(source);
  return loadModel(source.startsWith('file:') ? fileURLToPath(source) : source);
}

/** The backend is chosen for the first model. */
async function open(source: string): Promise<BltModel> {
  const first = await inTurn(async () => {
    if (tf.getBackend()) return undefined;
    await useBackend('auto');
    const model = await load(source);
    await useBackend('auto', { work: { task: 'generate', config: model.config } });
    return model;
  });
  return first ?? load(source);
}

const calls = asker(open);

/** A model's answer to a prompt. The first call starts a backend if there is none, and loads the model, which stays in memory. */
export const ask: Ask = calls.ask;
/** As `ask`, but the text comes with its confidence, its `finishReason` and any warnings. */
export const complete: Complete = calls.complete;
/** Frees a model that `ask` has loaded, so that the next call reads it again. Wait for its answers first. */
export const forget: Forget = calls.forget;
