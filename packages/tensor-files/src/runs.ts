// What those who read or replace a model must know about the training run that may share its folder.
import { InputError } from '@entropy-moe/core';
import { type Folder, isObject, readBytes } from './files.js';
import { byteLengthOf, listTensors, type StoredTensor } from './safetensors.js';

/** @internal */
export const CHECKPOINT_FILE = 'checkpoint.safetensors';
/** @internal The metadata key of a checkpoint's state. */
export const TRAINING_STATE_KEY = 'entropy_moe_training';

const HEAD = 'lm_head.weight';
const SAMPLE_BYTES = 4096;

/** @internal Undefined unless the folder has a checkpoint of ours whose header can be read. */
export async function checkpointIn(
  folder: Folder,
): Promise<{ state: Record<string, unknown>; tensors: StoredTensor[] } | undefined> {
  try {
    const file = await folder.open(CHECKPOINT_FILE);
    if (!file) return undefined;
    const { tensors, metadata } = await listTensors(file);
    const state: unknown = JSON.parse(metadata[TRAINING_STATE_KEY]);
    return isObject(state) ? { state, tensors } : undefined;
  } catch {
    return undefined;
  }
}

/** @internal Whether a run at this position has yet to update its main model. */
export const isBeforeMainStep = ({ phase, stepsDone }: { phase?: unknown; stepsDone?: unknown }): boolean =>
  phase === 'entropy' || stepsDone === 0;

const sampleOf = async (tensor: StoredTensor): Promise<string> =>
  String(await readBytes(tensor.file, tensor.offset, Math.min(SAMPLE_BYTES, byteLengthOf(tensor))));

/**
 * @internal Whether the checkpoint in the folder shows that a model has had no step. That is the only sign in a folder from before
 * checksums, whose config does not say so. `weights` are the model's tensors.
 */
export async function checkpointShowsUntrained(folder: Folder, weights: StoredTensor[]): Promise<boolean> {
  if (weights.some(({ hasChecksums }) => hasChecksums)) return false;
  const checkpoint = await checkpointIn(folder);
  if (!checkpoint || !isBeforeMainStep(checkpoint.state)) return false;
  // Another model may have been exported over the run's own.
  const [own, saved] = [weights, checkpoint.tensors].map((tensors) => tensors.find(({ name }) => name === HEAD));
  return !own || !saved || (await sampleOf(own)) === (await sampleOf(saved));
}

/** @internal */
export const untrainedError = (label: string): InputError =>
  new InputError(
    `${label} holds no trained model: its run has not saved a step of the main model. If the run is going on, wait ` +
      'for its next checkpoint. If it was stopped, continue it with train --resume. ' +
      'If it diverged, train again with a lower rate.',
  );
