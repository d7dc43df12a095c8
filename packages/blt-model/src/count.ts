import type { Parameter } from '@entropy-moe/nn';
import type { BltConfig } from './config.js';
import { BltModel } from './model.js';

/** As in the paper, `active` and `total` leave out the hash table, the entropy model and the routers. */
export interface ParameterCounts {
  /** What one patch and its bytes pass through. */
  active: number;
  total: number;
  hashTable: number;
  entropyModel: number;
  routers: number;
  /** Everything that is stored. */
  all: number;
}

const sizeOf = (parameters: Parameter[]): number => parameters.reduce((sum, { size }) => sum + size, 0);

/** Counts a model's parameters without allocating them. */
export function countParameters(config: BltConfig): ParameterCounts {
  const model = new BltModel(config);
  const { trainable } = model;
  const hashTable = sizeOf(trainable.filter(({ role }) => role === 'hash'));
  const routers = sizeOf(trainable.filter(({ routed }) => routed?.part === 'router'));
  const total = sizeOf(trainable) - hashTable - routers;
  const idle = model.global.expertLayers.reduce(
    (sum, { config: { experts, topK, width, expertWidth } }) => sum + (experts - topK) * 3 * width * expertWidth,
    0,
  );
  const entropyModel = sizeOf(model.entropyModel.parameters.list());
  return { active: total - idle, total, hashTable, entropyModel, routers, all: sizeOf(model.parameters.list()) };
}
