import type { BackendInfo, BackendName } from '@entropy-moe/backends';
import type { BltModel } from '@entropy-moe/blt-model';
import { note } from './output.js';

/** The flag of `backendOption`. */
export interface BackendFlags {
  backend: BackendName | 'auto';
}

/** The flags of `backendOption` and `entropyModelOption`. */
export interface ModelFlags extends BackendFlags {
  entropyModel?: string;
}

/** Starts the backend and says which one it is. */
export async function startBackend({ backend }: BackendFlags): Promise<BackendInfo> {
  const { useBackend } = await import('@entropy-moe/backends');
  const info = await useBackend(backend);
  note(`backend: ${info.name} (${info.device})`);
  return info;
}

/** Starts the backend and loads a model onto it. */
export async function openModel(source: string, flags: ModelFlags): Promise<BltModel> {
  const { loadModel } = await import('@entropy-moe/blt-model/node');
  await startBackend(flags);
  return loadModel(source, { entropyModel: flags.entropyModel, onProgress: note });
}
