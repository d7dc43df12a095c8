import {
  type BltModel,
  type Completion,
  complete,
  type GenerateOptions,
  generate,
  type Prompt,
} from '@entropy-moe/blt-model';
import { InputError, kindOf } from '@entropy-moe/core';

export type Ask = (source: string | URL | BltModel, prompt: Prompt, options?: GenerateOptions) => Promise<string>;

export type Complete = (
  source: string | URL | BltModel,
  prompt: Prompt,
  options?: GenerateOptions,
) => Promise<Completion>;

export type Forget = (source: string | URL) => Promise<void>;

export function asker(open: (source: string) => Promise<BltModel>): { ask: Ask; complete: Complete; forget: Forget } {
  const models = new Map<string, Promise<BltModel>>();

  function modelAt(source: string | URL | BltModel): BltModel | Promise<BltModel> {
    if ((source as BltModel | undefined)?.parameters) return source as BltModel;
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
