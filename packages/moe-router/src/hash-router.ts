import { tf } from '@entropy-moe/tensor/lean';
import { hashKey, type PatchFeatures, type ScalarFeature } from './features.js';
import type { Router, RouterContext } from './router.js';

/** Leaves the other experts no soft mass to speak of. */
const UNCHOSEN = -20;

/** Nearly the share of a standard normal distribution that lies below x. */
const shareBelow = (x: number): number => 1 / (1 + Math.exp(-1.702 * x));

/**
 * Routes by content, and learns nothing. A patch gets one run of K neighbouring experts with equal weights, so an
 * upcycled model starts as the dense one. With a `feature`, the runs form about as many groups as each group has runs.
 * The feature picks the group, from low to high, and the hash picks within it.
 */
export function hashRouter({ experts, layer, topK = 1 }: RouterContext, feature?: ScalarFeature): Router {
  const runs = Math.ceil(experts / topK);
  const groups = feature ? Math.min(runs, Math.max(2, Math.round(Math.sqrt(runs)))) : 1;
  const firstRunOf = (group: number): number => Math.floor((group * runs) / groups);
  const known = new WeakMap<PatchFeatures, Float32Array>();
  const scoresOf = (patches: PatchFeatures): Float32Array => {
    const { hashes } = patches;
    if (!hashes) throw new Error('The hash router needs the hashes of the patches');
    const cached = known.get(patches);
    if (cached) return cached;
    const scores = new Float32Array(hashes.length * experts).fill(UNCHOSEN);
    for (let i = 0; i < hashes.length; i++) {
      const group = feature ? Math.min(groups - 1, Math.floor(groups * shareBelow(patches[feature][i]))) : 0;
      const [from, to] = [firstRunOf(group), firstRunOf(group + 1)];
      const first = topK * (from + (hashKey(hashKey(hashes[i]) + layer) % (to - from)));
      for (let k = 0; k < topK; k++) scores[i * experts + ((first + k) % experts)] = 0;
    }
    known.set(patches, scores);
    return scores;
  };
  return {
    readsHidden: false,
    logits: (patches) => tf.tensor(scoresOf(patches), [patches.entropy.length, experts], 'float32'),
    hostArrays: (patches) => [scoresOf(patches)],
  };
}
