import type { AutoOptions } from '@entropy-moe/backends';
import {
  type BltModel,
  type Completion,
  complete,
  type GenerateOptions,
  generate,
  type Prompt,
} from '@entropy-moe/blt-model';
import { InputError, kindOf } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';

/**
 * The answer of the model at `source` to a prompt, or for a model of plain text, its continuation. The first call starts
 * a backend if there is none, and loads the model, which then stays in memory.
 */
export type Ask = (source: string | URL, prompt: Prompt, options?: GenerateOptions) => Promise<string>;

/** As `ask`, but the text comes with its `finishReason` and any warnings. */
export type Complete = (source: string | URL, prompt: Prompt, options?: GenerateOptions) => Promise<Completion>;

/** Frees a model that `ask` has loaded, so that the next call reads it again. Wait for its answers first. */
export type Forget = (source: string | URL) => Promise<void>;

export function asker(
  useBackend: (name: 'auto', options?: AutoOptions) => Promise<unknown>,
  load: (source: string) => Promise<BltModel>,
): { ask: Ask; complete: Complete; forget: Forget } {
  const models = new Map<string, Promise<BltModel>>();
  /** The loading of the first model, for which the backend is chosen. */
  let first: Promise<unknown> | undefined;

  async function openFirst(source: string): Promise<BltModel> {
    await useBackend('auto');
    const model = await load(source);
    await useBackend('auto', { work: { task: 'generate', config: model.config } });
    return model;
  }

  async function open(source: string): Promise<BltModel> {
    // Importing the wasm backend registers the stock cpu one, so only an active backend shows that one was chosen.
    if (first || tf.getBackend()) {
      await first;
      return load(source);
    }
    const loading = openFirst(source);
    first = loading.catch(() => undefined);
    return loading;
  }

  function modelAt(source: string | URL): Promise<BltModel> {
    if (typeof source !== 'string' && !(source instanceof URL)) {
      throw new InputError(`ask needs the folder or URL of a model, but got ${kindOf(source)}.`);
    }
    const key = String(source);
    const loading = models.get(key) ?? open(key);
    models.set(key, loading);
    // A download that failed is tried again by the next call.
    loading.catch(() => models.delete(key));
    return loading;
  }

  return {
    ask: async (source, prompt, options) => generate(await modelAt(source), prompt, options),
    complete: async (source, prompt, options) => complete(await modelAt(source), prompt, options),
    async forget(source) {
      const loading = models.get(String(source));
      models.delete(String(source));
      (await loading?.catch(() => undefined))?.dispose();
    },
  };
}
