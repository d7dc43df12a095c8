import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { type BltConfig, type MoeConfig, moeConfig, validateConfig } from './config.js';
import { type Conversion, convertModel } from './convert.js';
import type { BltModel } from './model.js';
import { requireModel } from './require-model.js';

/** The experts that a dense model is to get, and the seed of their routers. */
export interface UpcycleOptions extends Partial<Omit<MoeConfig, 'scale' | 'kept'>> {
  /** For the routers' start values. */
  seed?: number;
}

export const UPCYCLE_OPTIONS: (keyof UpcycleOptions)[] = [
  'router',
  'experts',
  'topK',
  'shared',
  'selectionBias',
  'expertWidth',
  'seed',
];

/** Router start values that are the same within each run of `group` experts, so that top-K picks one whole run. */
function groupedRouter(parameter: Parameter, experts: number, group: number, seed: number): Float32Array {
  const values = parameter.initialValues(seed);
  if (parameter.shape[0] !== experts) return values;
  const size = parameter.size / experts;
  for (let expert = 0; expert < experts; expert++) {
    const leader = expert - (expert % group);
    values.copyWithin(expert * size, leader * size, (leader + 1) * size);
  }
  return values;
}

/**
 * Fills experts with slices of the dense block's hidden units. The shared experts get the first units. The others each get
 * one of `parts` slices of the last ones.
 */
function cutExperts({ role, shape, size, routed }: Parameter, dense: Float32Array, parts: number): Float32Array {
  const [rows, columns] = shape.slice(-2);
  // The hidden units are the rows of the matrices that lead in, and the columns of the one that leads out.
  const [units, width] = role === 'output' ? [columns, rows] : [rows, columns];
  const allUnits = dense.length / width;
  const isShared = routed?.part === 'shared';
  // A group's experts get equal weights of 1/parts, so each one's output is scaled up to match.
  const scale = isShared ? 1 : parts;
  const values = new Float32Array(size);
  for (let expert = 0; expert * rows * columns < size; expert++) {
    const target = values.subarray(expert * rows * columns, (expert + 1) * rows * columns);
    const first = isShared ? 0 : allUnits - (parts - (expert % parts)) * units;
    if (role !== 'output') {
      target.set(dense.subarray(first * width, (first + units) * width));
      continue;
    }
    for (let row = 0; row < rows; row++) {
      const from = row * allUnits + first;
      for (let column = 0; column < columns; column++) target[row * columns + column] = scale * dense[from + column];
    }
  }
  return values;
}

/**
 * @internal Plans a sparse model that computes the same function as a dense one. Full-width experts are copies of the dense
 * block. Half-width experts come in pairs that split its hidden units and start with one router row between them.
 */
export function planUpcycling(dense: BltConfig, options: UpcycleOptions = {}): Conversion {
  const usual = moeConfig('entropy');
  const {
    router = usual.router,
    experts = usual.experts,
    topK = usual.topK,
    expertWidth = usual.expertWidth,
    shared,
    selectionBias,
    seed = 0,
  } = options;
  if (dense.moe.router !== 'dense') {
    throw new InputError(`Only a dense model can be upcycled, and this one has the ${dense.moe.router} router.`);
  }
  if (router === 'dense') throw new InputError('Upcycling needs a sparse router, such as entropy, hidden or hybrid.');
  if (shared && expertWidth === 'full')
    throw new InputError('Upcycling cuts shared experts out of the dense block, so it needs half-width experts.');
  const moe = { ...usual, router, experts, topK, shared, selectionBias, expertWidth };
  const config = validateConfig({ ...dense, moe });
  const parts = expertWidth === 'half' ? topK : 1;
  if (experts % parts !== 0) {
    throw new InputError(`Half-width experts come in groups of topK (${topK}), which must divide ${experts} experts.`);
  }
  return {
    config,
    async values(parameter, read) {
      const { routed, upcycledFrom } = parameter;
      if (routed?.part === 'router') return groupedRouter(parameter, experts, parts, seed);
      return upcycledFrom ? cutExperts(parameter, await read(upcycledFrom), parts) : undefined;
    },
  };
}

/** A sparse model that computes the same function as `dense`, which stays usable. */
export async function upcycle(dense: BltModel, options: UpcycleOptions = {}): Promise<BltModel> {
  requireModel(dense, 'upcycle');
  refuseUnknownOptions(options, UPCYCLE_OPTIONS, 'upcycle');
  return convertModel(dense, planUpcycling(dense.config, options));
}
