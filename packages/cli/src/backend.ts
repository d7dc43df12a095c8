import type { BackendInfo, BackendName, Work } from '@entropy-moe/backends';
import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { ProcessGroup } from '@entropy-moe/trainer';
import { note } from './output.js';

/** The flag of `backendOption`. */
export interface BackendFlags {
  backend: BackendName | 'auto';
}

/** The flags of `backendOption` and `entropyModelOption`. */
export interface ModelFlags extends BackendFlags {
  entropyModel?: string;
}

/** Called only where there is a GPU to choose. */
type GetWork = () => Promise<Work>;

/** Starts the backend and says which one it is. */
export async function startBackend({ backend }: BackendFlags, getWork?: GetWork): Promise<BackendInfo> {
  const { useBackend } = await import('@entropy-moe/backends');
  // What is wrong with the input is said by the command itself, a moment later.
  const work = getWork && (() => getWork().catch(() => undefined));
  const info = await useBackend(backend, { work, onProgress: note });
  note(`backend: ${info.name} (${info.device})`);
  return info;
}

/** Starts on every rank the backend that rank 0 chooses. A rank without a GPU would hold all the others back. */
export async function startBackendInJob(flags: BackendFlags, getWork: GetWork, group: ProcessGroup): Promise<void> {
  const { BACKEND_NAMES, useBackend } = await import('@entropy-moe/backends');
  const chosen = group.rank === 0 ? await startBackend(flags, getWork) : undefined;
  const index = Uint8Array.of(BACKEND_NAMES.indexOf(chosen?.name as BackendName));
  group.broadcast(index);
  const { name, device, hardwareGpu } = chosen ?? (await useBackend(BACKEND_NAMES[index[0]]));
  if (hardwareGpu || (name !== 'cuda' && name !== 'webgpu')) return;
  const remedy = 'Start at most one rank for each GPU of a node, or use --backend native.';
  throw new InputError(`Rank ${group.rank} got no GPU for the ${name} backend: it has ${device}. ${remedy}`);
}

/** Starts the backend and loads a model onto it. Without a task, the work is too little for a GPU. */
export async function openModel(source: string, flags: ModelFlags, task?: Work['task']): Promise<BltModel> {
  const { loadModel, readModelConfig } = await import('@entropy-moe/blt-model/node');
  const options = { entropyModel: flags.entropyModel, onProgress: note };
  await startBackend(flags, task && (async () => ({ task, config: await readModelConfig(source, options) })));
  return loadModel(source, options);
}
