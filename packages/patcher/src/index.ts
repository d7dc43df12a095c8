export { EntropyModel } from './entropy-model.js';
export {
  calibrateThreshold,
  cutPatches,
  meanPatchLength,
  PatchBuilder,
  type Patches,
  type Sequence,
} from './patches.js';
export { PatchCutter, type PatchingConfig, patchingConfig, patchingSchema } from './rules.js';
export { loadPatcherFromUrl, type Patcher } from './saved.js';
