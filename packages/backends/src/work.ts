import type { BltConfig } from '@entropy-moe/blt-model';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { Precision } from '@entropy-moe/tensor';

const TASKS = ['train', 'score', 'generate'] as const;

/** What a backend is wanted for. */
export interface Work {
  /** `score` is any pass over long texts without gradients; `generate` goes a byte at a time. */
  task: (typeof TASKS)[number];
  config: BltConfig;
  /** Of training. Unless given, each backend takes its fastest. */
  precision?: Precision;
  /** Bytes in one training pass; 2,048 unless given. */
  batchBytes?: number;
  /** The weights that are read from disk as they are used. In Node, by default those that `loadModel` leaves there. */
  onDisk?: ('hash' | 'experts')[];
}

/** What `auto` needs to know to consider a GPU. */
export interface AutoOptions {
  /** Without it `auto` has nothing to time, and takes the CPU. A function is called only if there is a GPU. */
  work?: Work | (() => Promise<Work | undefined>);
  /** Hears when a device is timed, and why a GPU is taken or passed over. */
  onProgress?: (message: string) => void;
}

function checked(work: Work): Work {
  refuseUnknownOptions(work, ['task', 'config', 'precision', 'batchBytes', 'onDisk'], 'The work for auto');
  const { task, config, batchBytes = 1 } = work;
  if (!TASKS.includes(task)) throw new InputError(`The work for auto needs a task: ${TASKS.join(', ')}.`);
  if (!config?.global) throw new InputError("The work for auto needs a model's config.");
  if (!(batchBytes >= 1)) throw new InputError('The work for auto: batchBytes must be at least 1.');
  return work;
}

/** Refuses bad options at once, also on a machine without a GPU, and returns the way to get the work. */
export function workFrom(options: AutoOptions): () => Promise<Work | undefined> {
  refuseUnknownOptions(options, ['work', 'onProgress'], 'useBackend');
  const { work } = options;
  if (typeof work === 'function') return () => work().then((given) => given && checked(given));
  if (work !== undefined) checked(work);
  return async () => work;
}
