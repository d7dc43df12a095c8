// How much memory training takes in each process, on a backend that computes in host memory.
import { activationShapes, type BltConfig, BltModel } from '@entropy-moe/blt-model';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { takesMuon } from '../optimize/optimizer.js';
import { rowStride, USUAL_PATCH_LENGTH } from '../settings/config.js';
import { counted } from '../settings/numbers.js';
import { hashTableOf, partsOf } from '../settings/parts.js';
import type { Choices, Settings } from '../settings/settings.js';
import { bucketsOf, carriersFor, ownedBy, sizeOf } from '../shards/buckets.js';
import { startingPoint } from './starting-point.js';

/** Bytes in the process that needs the most. */
export interface Footprint {
  /** All but the hash table. Frozen ones count as bfloat16. */
  weights: number;
  gradients: number;
  moments: number;
  /** With its moments. A frozen one counts only if it is dealt out, since it can stay on disk. */
  hashTable: number;
  /** What the backward pass keeps of one micro-batch. */
  activations: number;
  /** The arrays that carry buckets and table rows between ranks. */
  exchange: number;
  /** Node, the libraries and the working memory of the kernels. */
  runtime: number;
}

const RUNTIME = 250e6;

/** The two models train one after the other, so the larger need counts. */
function activationsOf({ model, training }: Settings, longestSequence: number): number {
  const { rows, meanPatchLength, entropyTraining: entropy, recompute } = training;
  const bytesFor = (bytes: number, entropyModel: boolean): number =>
    activationShapes(model, {
      bytes,
      meanPatchLength: meanPatchLength ?? USUAL_PATCH_LENGTH,
      recompute,
      entropyModel,
    }).reduce((sum, [height, width]) => sum + 4 * height * width, 0);
  return Math.max(
    bytesFor(Math.max(rows * rowStride(training), longestSequence), false),
    entropy.steps > 0 ? bytesFor(entropy.rows * entropy.rowLength, true) : 0,
  );
}

/** For a preset, or for a stored `model` with the recipe that `train` would take to go on from it. */
export function trainingMemory(
  options: Pick<Choices, 'preset' | 'router' | 'overrides'> & { model?: BltConfig; ranks?: number } = {},
): Footprint {
  refuseUnknownOptions(options, ['preset', 'router', 'overrides', 'model', 'ranks'], 'trainingMemory');
  const { model, ranks = 1, ...choices } = options;
  if (!(Number.isInteger(ranks) && ranks >= 1 && ranks <= 65_536))
    throw new InputError('ranks must be a whole number from 1 to 65,536.');
  const { settings } = startingPoint(choices, model && { config: model, name: 'the model' });
  return estimateMemory(settings, ranks).footprint;
}

/** `pageable` is the part of the weights that can stay on disk: the frozen experts. */
export function estimateMemory(
  settings: Settings,
  ranks: number,
  longestSequence = 0,
): { footprint: Footprint; pageable: number } {
  const { training } = settings;
  const model = new BltModel(settings.model);
  const table = hashTableOf(model);
  const parts = partsOf(model, training);
  const [trained, frozen] = [parts.trained, parts.frozen].map((list) =>
    list.filter((parameter) => parameter !== table),
  );
  const buckets = bucketsOf(trained, ranks);
  const shares = Array.from({ length: ranks }, (_, rank) => ownedBy(buckets, rank));
  const [owned] = shares.sort((a, b) => sizeOf(b) - sizeOf(a));
  const tableLayers = table && parts.trained.includes(table) ? 3 : Number(ranks > 1);
  const rowsInUse = training.rows * rowStride(training) * training.accumulation * ranks * model.encoder.hasher.tables;
  const inUse = Math.min(table?.size ?? 0, rowsInUse * settings.model.encoder.width);
  const carriers = carriersFor(buckets);
  const footprint = {
    weights: 4 * (sizeOf(trained) + sizeOf(model.entropyModel.parameters.list())) + 2 * sizeOf(frozen),
    gradients: 4 * sizeOf(training.accumulation > 1 ? trained : owned),
    moments: 4 * (sizeOf(owned) + sizeOf(owned.filter((parameter) => !takesMuon(parameter, training)))),
    hashTable: (4 * tableLayers * (table?.size ?? 0)) / ranks,
    activations: activationsOf(settings, longestSequence),
    exchange: ranks > 1 ? 4 * (carriers.count * carriers.size + 2 * inUse) : 0,
    runtime: RUNTIME,
  };
  return { footprint, pageable: 2 * sizeOf(frozen.filter(({ routed }) => routed?.part === 'experts')) };
}

export interface MemoryLimit {
  bytes: number;
  /** False for a GPU backend, which keeps all but the weights on its device, and reports that limit itself. */
  onHost: boolean;
  /** In words: what has the limit, and what has more. */
  holder: string;
  larger: string;
}

const inGigabytes = (bytes: number): string =>
  `${(bytes / 1e9).toLocaleString('en-US', { maximumFractionDigits: 1 })} GB`;

/** Refuses a run of which one process cannot fit. It counts only what is sure to be needed. */
export function checkMemory(settings: Settings, ranks: number, limit: MemoryLimit, longestSequence = 0): void {
  const { footprint, pageable } = estimateMemory(settings, ranks, longestSequence);
  const { gradients, moments, hashTable, activations } = footprint;
  const { bytes, onHost, holder, larger } = limit;
  const weights = footprint.weights - pageable;
  const state = onHost ? weights + gradients + moments + hashTable : weights + (ranks > 1 ? hashTable : hashTable / 3);
  const batch = onHost ? activations : 0;
  if (state + batch <= bytes) return;
  const smallerBatch =
    longestSequence > settings.training.rows * rowStride(settings.training)
      ? `The longest example has ${counted(longestSequence, 'byte')}: shorten it, or lower contextBytes to leave it out.`
      : 'Lower rows or rowLength (or those of entropyTraining), and raise accumulation to keep the batch size; or add --recompute.';
  const smallerModel = `Choose a smaller --preset, --router dense or fewer experts, train a part with --train-only, or use ${larger}.`;
  throw new InputError(
    `Training needs at least ${inGigabytes(state + batch)} of memory (${inGigabytes(state)} for weights, gradients ` +
      `and the optimiser, ${inGigabytes(batch)} for a batch), and ${holder} has ${inGigabytes(bytes)}. ` +
      (batch > state ? smallerBatch : smallerModel),
  );
}
