// The settings for the `aligned` and `labels` templates. All were chosen on the development splits of docs/task-results.md.
import type { AlignedSpelling, Spelling } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import { between, clamp, rounded } from '../../settings/numbers.js';
import type { ExampleSizes } from './examples.js';

export interface TaskRecipe {
  /** Of a new model. The encoder and the global model have one layer each. */
  shape: { width: number; decoderLayers: number; window: number; rule: 'stride' | 'space'; settings: Overrides };
  /** The ids of one step, and of all. */
  batchBytes: number;
  bytes: number;
  training: Overrides;
}

/** 0 up to `small` and 1 from `large` on. In between it grows with the logarithm of the size. */
const progress = (size: number, small: number, large: number): number =>
  clamp(Math.log(size / small) / Math.log(large / small), 0, 1);
const hashOf = (sizes: number[], rows: number): Overrides => ({
  'hash.sizes': sizes,
  'hash.vocabulary': 2 ** Math.round(Math.log2(rows)),
});

/** Far enough for a word and its neighbours. With the same view everywhere, a prompt of any length is like those in training. */
const LOCAL_WINDOW = 64;

/** For the layout with repeats, where examples are scarce. */
function fewExamplesRecipe(length: number, window: number, hasTags: boolean): TaskRecipe {
  const plenty = progress(length, 60_000, 1_000_000);
  // Hashed n-grams learn each set of tags as a whole, and then fail on a new combination of them.
  const settings = hashOf(hasTags ? [] : [2, 3, 4], between(2048, 16_384, plenty));
  return {
    shape: { width: 64, decoderLayers: 2, window, rule: 'stride', settings },
    batchBytes: between(1024, 2048, plenty),
    bytes: between(hasTags ? 1_400_000 : 700_000, 8_000_000, plenty),
    training: {
      weightDecay: rounded(between(0.5, 0.3, plenty)),
      hashNoise: 1,
      augmentation: hasTags ? 0.1 : rounded(between(0.2, 0.1, plenty)),
    },
  };
}

function alignedRecipe({ repeats, preview, tagWords }: AlignedSpelling, { length, longest }: ExampleSizes): TaskRecipe {
  const window = preview || tagWords !== 0 ? 2 * longest : LOCAL_WINDOW;
  if (repeats) return fewExamplesRecipe(length, window, tagWords !== 0);
  const plenty = progress(length, 600_000, 3_000_000);
  const settings = preview ? hashOf([2, 3, 4, 5, 6], 8192) : hashOf([3, 5, 8, 12, 16], 16_384);
  return {
    shape: { width: 96, decoderLayers: preview ? 3 : 2, window, rule: 'stride', settings },
    batchBytes: 2048,
    bytes: between(7_000_000, preview ? 13_500_000 : 11_000_000, plenty),
    training: { weightDecay: 0.1, hashNoise: 0.3, augmentation: 0.01 },
  };
}

function labelRecipe({ count, length, longest }: ExampleSizes): TaskRecipe {
  const plenty = progress(length, 10_000, 600_000);
  return {
    shape: {
      width: 64,
      decoderLayers: 1,
      window: 2 * longest,
      rule: 'space',
      settings: hashOf([2, 3, 4, 5, 6], between(2048, 16_384, plenty)),
    },
    // An example teaches one label, so long ones need a larger batch.
    batchBytes: clamp((16 * length) / count, between(512, 2048, plenty), 8192),
    // A very large set still gets two passes, within some minutes.
    bytes: clamp(2 * length, between(300_000, 6_000_000, plenty), 24_000_000),
    training: { weightDecay: 0.1, hashNoise: 0.5, augmentation: 0.2 },
  };
}

export const spelledRecipe = (spelling: Spelling, sizes: ExampleSizes): TaskRecipe =>
  spelling.kind === 'labels' ? labelRecipe(sizes) : alignedRecipe(spelling, sizes);
