export { patchingSchema } from './deprecated.js';
export { EntropyModel } from './entropy-model.js';
export {
  calibrateThreshold,
  cutPatches,
  meanPatchLength,
  PatchBuilder,
  type Patches,
  type Sequence,
} from './patches.js';
export { PatchCutter, type PatchingConfig, patchingCheck, patchingConfig } from './rules.js';
export { loadPatcherFromUrl, type Patcher } from './saved.js';
