import { totalmem } from 'node:os';
import { BltModel, countParameters } from '@entropy-moe/blt-model';
import { InputError, VOCAB_SIZE } from '@entropy-moe/core';
import type { StackConfig } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import { rowStride } from '../../config.js';
import { takesMuon } from '../../optimizer.js';
import type { Settings } from '../../settings.js';

/** Values that a stack keeps per position for its backward pass, at the least. */
const keptBy = ({ layers, width, ffnWidth }: StackConfig): number => layers * (8 * width + 2 * ffnWidth);

const inGigabytes = (bytes: number): string =>
  `${(bytes / 1e9).toLocaleString('en-US', { maximumFractionDigits: 1 })} GB`;

/** Refuses a run that cannot fit in this machine. The estimate is a lower bound, so nothing that fits is refused. */
export function demandMemory({ model, training }: Settings): void {
  const { all, entropyModel } = countParameters(model);
  const { rows, accumulation, meanPatchLength, entropyTraining } = training;
  const perByte = keptBy(model.encoder) + keptBy(model.decoder) + keptBy(model.global) / (meanPatchLength ?? 4.5);
  const entropyBytes = entropyTraining.steps > 0 ? entropyTraining.rows * entropyTraining.rowLength : 0;
  // A GPU backend keeps the rest on its device, and reports that limit itself.
  const onHost = ['native', 'wasm', 'cpu'].includes(tf.getBackend());
  const copies = onHost ? 4 + Number(accumulation > 1) : 1;
  const withoutVariance = new BltModel(model).trainable.filter((parameter) => onHost && takesMuon(parameter, training));
  const spared = withoutVariance.reduce((sum, { size }) => sum + size, 0);
  const weights = 4 * (entropyModel + copies * (all - entropyModel) - spared);
  const mainBatch = rows * rowStride(training) * (perByte + VOCAB_SIZE);
  const batch = onHost ? 4 * Math.max(mainBatch, entropyBytes * (keptBy(model.entropyModel) + VOCAB_SIZE)) : 0;
  const machine = Math.min(totalmem(), process.constrainedMemory() || totalmem());
  const { limitBytes = machine } = tf.memory() as { limitBytes?: number };
  const memory = Math.min(machine, limitBytes);
  const [holder, larger] =
    memory < machine ? [`the ${tf.getBackend()} backend`, 'the native backend'] : ['this machine', 'a larger machine'];
  if (weights + batch <= memory) return;
  const remedy =
    batch > weights
      ? 'Lower rows or rowLength (or those of entropyTraining), and raise accumulation to keep the batch size.'
      : `Choose a smaller --preset, --router dense or fewer experts, or use ${larger}.`;
  throw new InputError(
    `Training needs at least ${inGigabytes(weights + batch)} of memory (${inGigabytes(weights)} for weights, gradients ` +
      `and the optimiser, ${inGigabytes(batch)} for a batch), and ${holder} has ${inGigabytes(memory)}. ${remedy}`,
  );
}
