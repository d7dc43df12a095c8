// The model that a trial times in place of the real one, and the memory that the real one would need.
import { activationShapes, type BltConfig, BltModel, countParameters, validateConfig } from '@entropy-moe/blt-model';
import type { Work } from './work.js';

export const USUAL_BATCH_BYTES = 2048;
/** About the mean of a trained model. Random weights would end a patch at every byte. */
const PATCH_BYTES = 4;
const MOST_PARAMETERS = 24e6;
const MOST_HASH_ROWS = 32_768;

type Stack = 'entropyModel' | 'encoder' | 'global' | 'decoder';
const STACKS: Stack[] = ['entropyModel', 'encoder', 'global', 'decoder'];

/** A registered router exists only where it was registered, and any router costs about the same. */
export function withBuiltInRouter(config: BltConfig): BltConfig {
  const copy = validateConfig(config);
  if (copy.moe.router !== 'dense') copy.moe.router = 'hidden';
  return copy;
}

function isTooLarge(config: BltConfig): boolean {
  const { all, hashTable } = countParameters(config);
  return all - hashTable > MOST_PARAMETERS;
}

/** A large model loses layers, and then width. A GPU gains with size, so the error is on the side of the CPU. */
export function standInFor(real: BltConfig): BltConfig {
  const { template: _, ...config } = withBuiltInRouter(real);
  const { hash, moe } = config;
  config.patching = { ...config.patching, rule: 'stride', stride: PATCH_BYTES };
  config.moe = { ...moe, experts: moe.kept?.[0].length ?? moe.experts, kept: null, selectionBias: false };
  hash.vocabulary = Math.min(hash.vocabulary, MOST_HASH_ROWS);
  const stacks = STACKS.map((name) => config[name]);
  const halved = (size: number, unit: number): number => unit * Math.ceil(size / unit / 2);
  while (isTooLarge(config) && stacks.some(({ layers }) => layers > 1)) {
    for (const stack of stacks) stack.layers = halved(stack.layers, 1);
  }
  while (isTooLarge(config) && stacks.some(({ width }) => width > 64)) {
    for (const stack of stacks) {
      const width = halved(stack.width, 64);
      const heads = { heads: width / 64, kvHeads: null, ...('crossHeads' in stack && { crossHeads: null }) };
      Object.assign(stack, { width, ffnWidth: halved(stack.ffnWidth, moe.topK + (moe.shared ?? 0)), ...heads });
    }
    hash.vocabulary = halved(hash.vocabulary, 1);
  }
  return config;
}

/** The shapes of the tensors that the real work holds at once. Those of activations are an estimate. */
export function footprintOf({ task, config, batchBytes = USUAL_BATCH_BYTES, onDisk = [] }: Work): number[][] {
  const weights = new BltModel(withBuiltInRouter(config)).parameters
    .list()
    .filter(({ role }) => role !== 'hash' || !onDisk.includes('hash'))
    .map(({ shape }) => shape);
  if (task !== 'train') return weights;
  const activations = activationShapes(config, { bytes: Math.ceil(batchBytes), meanPatchLength: PATCH_BYTES });
  // Each weight has a gradient and two moments.
  return [...weights, ...weights, ...weights, ...weights, ...activations];
}
