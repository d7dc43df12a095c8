import { useBackend } from '@entropy-moe/backends';
import { type BltModel, loadModelFromUrl } from '@entropy-moe/blt-model';
import { type LoadOptions, loadModel as loadFromDisk } from '@entropy-moe/blt-model/node';
import type * as Trainer from '@entropy-moe/trainer';
import { ensureBackend, trainerOn } from './starting.js';

export { ask, complete, forget } from '@entropy-moe/ask/node';
export { saveModel } from '@entropy-moe/blt-model/node';
export * from './common.js';
export { useBackend };

/** Teaches a model to answer prompts, all in memory, and scores it on held-out pairs. It starts a backend if there is none. */
export const trainOnPairs: typeof Trainer.trainOnPairs = async (pairs, options) =>
  (await trainerOn(useBackend)).trainOnPairs(pairs, options);

/** Trains a language model on one text or several, all in memory. It starts a backend if there is none. */
export const trainOnText: typeof Trainer.trainOnText = async (documents, options) =>
  (await trainerOn(useBackend)).trainOnText(documents, options);

/** Loads a model from a folder, the URL of one, or a Hub name. It starts a backend if there is none. */
export async function loadModel(source: string, options?: LoadOptions): Promise<BltModel> {
  await ensureBackend(useBackend);
  return /^https?:\/\//i.test(source) ? loadModelFromUrl(source, options) : loadFromDisk(source, options);
}
