import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import { type BltConfig, type MoeConfig, moeConfig, validateConfig } from './config.js';
import { type Conversion, convertModel } from './convert.js';
import type { BltModel } from './model.js';
import { requireModel } from './require-model.js';

export interface UpcycleOptions extends Partial<Pick<MoeConfig, 'router' | 'experts' | 'topK' | 'expertWidth'>> {
  /** For the routers' start values. */
  seed?: number;
}

export const UPCYCLE_OPTIONS: (keyof UpcycleOptions)[] = ['router', 'experts', 'topK', 'expertWidth', 'seed'];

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

/** Stacks experts that each hold one of `parts` slices of the dense block's hidden units. */
function stackExperts({ role, shape, size }: Parameter, dense: Float32Array, parts: number): Float32Array {
  const [experts, rows, columns] = shape;
  const stack = new Float32Array(size);
  for (let expert = 0; expert < experts; expert++) {
    const target = stack.subarray(expert * rows * columns, (expert + 1) * rows * columns);
    const part = expert % parts;
    // The hidden units are the rows of the matrices that lead in, and the columns of the one that leads out.
    if (role !== 'output') {
      target.set(dense.subarray(part * target.length, (part + 1) * target.length));
      continue;
    }
    // A group's experts get equal weights of 1/parts, so each one's output is scaled up to match.
    for (let row = 0; row < rows; row++) {
      const from = (row * parts + part) * columns;
      for (let column = 0; column < columns; column++) target[row * columns + column] = parts * dense[from + column];
    }
  }
  return stack;
}

/**
 * Plans a sparse model that computes the same function as a dense one. Full-width experts are copies of the dense
 * block. Half-width experts come in pairs that split its hidden units and start with one router row between them.
 */
export function planUpcycling(dense: BltConfig, options: UpcycleOptions = {}): Conversion {
  const usual = moeConfig('entropy');
  const {
    router = usual.router,
    experts = usual.experts,
    topK = usual.topK,
    expertWidth = usual.expertWidth,
    seed = 0,
  } = options;
  if (dense.moe.router !== 'dense') {
    throw new InputError(`Only a dense model can be upcycled, and this one has the ${dense.moe.router} router.`);
  }
  if (router === 'dense') throw new InputError('Upcycling needs a sparse router, such as entropy, hidden or hybrid.');
  const config = validateConfig({ ...dense, moe: { ...usual, router, experts, topK, expertWidth } });
  const parts = expertWidth === 'half' ? topK : 1;
  if (experts % parts !== 0) {
    throw new InputError(`Half-width experts come in groups of topK (${topK}), which must divide ${experts} experts.`);
  }
  return {
    config,
    async values(parameter, read) {
      const { routed, upcycledFrom } = parameter;
      if (routed?.part === 'router') return groupedRouter(parameter, experts, parts, seed);
      return upcycledFrom ? stackExperts(parameter, await read(upcycledFrom), parts) : undefined;
    },
  };
}

/** A sparse model that computes the same function as `dense`, which stays usable. */
export async function upcycle(dense: BltModel, options: UpcycleOptions = {}): Promise<BltModel> {
  requireModel(dense, 'upcycle');
  refuseUnknownOptions(options, UPCYCLE_OPTIONS, 'upcycle');
  return convertModel(dense, planUpcycling(dense.config, options));
}
