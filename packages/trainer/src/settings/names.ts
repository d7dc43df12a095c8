// The spellings that a setting is accepted in.
import { presetConfig } from '@entropy-moe/blt-model';
import { flattenSettings, type Overrides } from '@entropy-moe/core';
import { recipeOf } from './recipes.js';

/** The usual names that mean just what ours do. Those that only come close, such as `epochs`, get a hint in an error. */
const SYNONYMS: Record<string, string[]> = {
  rate: ['learningRate', 'lr'],
  muonRate: ['muonLearningRate', 'muonLr'],
  rows: ['batchSize', 'microBatchSize'],
  rowLength: ['sequenceLength', 'seqLen', 'blockSize'],
  accumulation: ['gradientAccumulationSteps'],
  clipNorm: ['maxGradNorm', 'gradClip'],
  steps: ['maxSteps'],
};

const fold = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

function spellings(): Map<string, string> {
  const keys = Object.keys(flattenSettings({ ...presetConfig('tiny'), ...recipeOf('tiny').training }));
  return new Map(
    keys.flatMap((key) => {
      const path = key.slice(0, key.lastIndexOf('.') + 1);
      const synonyms = SYNONYMS[key.slice(path.length)] ?? [];
      return [key, ...synonyms.map((name) => path + name)].map((spelling): [string, string] => [fold(spelling), key]);
    }),
  );
}

let known: Map<string, string> | undefined;

/**
 * Settings by dotted key, each under its own name: `{ learning_rate: 0.01 }` gives `{ rate: 0.01 }`. Case, hyphens and
 * underscores do not count. Of two spellings of one setting, the later wins. An unknown key stays as it is.
 */
export function normalizeOverrides(overrides: Overrides): Overrides {
  known ??= spellings();
  return Object.fromEntries(
    Object.entries(flattenSettings(overrides)).map(([key, value]) => [known?.get(fold(key)) ?? key, value]),
  );
}
