import { totalmem } from 'node:os';
import { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { footprintOf } from '../../plan/footprint.js';
import { partsOf } from '../../settings/parts.js';
import type { Settings } from '../../settings/settings.js';

const inGigabytes = (bytes: number): string =>
  `${(bytes / 1e9).toLocaleString('en-US', { maximumFractionDigits: 1 })} GB`;

export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || totalmem());

/** Refuses a run of which one process cannot fit in this machine. It counts only what is sure to be needed. */
export function checkMemory(settings: Settings, ranks: number): void {
  const { weights: inMemory, gradients, moments, hashTable, activations } = footprintOf(settings, ranks);
  const { frozen } = partsOf(new BltModel(settings.model), settings.training);
  // Frozen experts can stay on disk.
  const weights = frozen.reduce(
    (bytes, { routed, size }) => bytes - (routed?.part === 'experts' ? 2 * size : 0),
    inMemory,
  );
  // A GPU backend keeps the rest on its device, and reports that limit itself.
  const onHost = ['native', 'wasm', 'cpu'].includes(tf.getBackend());
  const state = onHost ? weights + gradients + moments + hashTable : weights + (ranks > 1 ? hashTable : hashTable / 3);
  const batch = onHost ? activations : 0;
  const machine = machineMemory();
  const { limitBytes = machine } = tf.memory() as { limitBytes?: number };
  const memory = Math.min(machine, limitBytes);
  const [holder, larger] =
    memory < machine ? [`the ${tf.getBackend()} backend`, 'the native backend'] : ['this machine', 'a larger machine'];
  if (state + batch <= memory) return;
  const remedy =
    batch > state
      ? 'Lower rows or rowLength (or those of entropyTraining), and raise accumulation to keep the batch size; or add --recompute.'
      : `Choose a smaller --preset, --router dense or fewer experts, train a part with --train-only, or use ${larger}.`;
  throw new InputError(
    `Training needs at least ${inGigabytes(state + batch)} of memory (${inGigabytes(state)} for weights, gradients ` +
      `and the optimiser, ${inGigabytes(batch)} for a batch), and ${holder} has ${inGigabytes(memory)}. ${remedy}`,
  );
}
