import { type Bfloat16Support, registerKernels } from '@entropy-moe/tensor/lean';
import { registerBackend, registerKernel } from '@tensorflow/tfjs-core';
import type { Addon } from '../addon.js';
import { AddonBackend, type AddonTraits, activate } from '../backend.js';
import { record } from '../replay.js';
import { attentionKernels } from './attention.js';
import { denseKernels } from './dense.js';
import { logitKernels } from './logits.js';
import { adamW, muon } from './optimizers.js';
import { rowKernels } from './rows.js';
import { borrow, readInto, storeWeights } from './weights.js';

/** Some processors have the instructions and gain nothing from them, so the gain is measured. */
const LEAST_SPEEDUP = 1.25;

/** Registers a backend that has the fused ops, and no stock ones yet. */
export function registerFusedOps(name: string, addon: Addon, traits: AddonTraits): void {
  let speedup: number | undefined;
  const bfloat16 = (): Bfloat16Support => {
    speedup ??= addon.bfloat16Speedup();
    if (speedup === 0) return 'emulated';
    return speedup >= LEAST_SPEEDUP ? 'fast' : 'slow';
  };
  registerBackend(name, () => new AddonBackend(addon, traits));
  // The one notice that TensorFlow.js gives of a change of backend is to set up that backend's kernels.
  registerKernel({
    kernelName: 'ActivateAddon',
    backendName: name,
    kernelFunc: () => [],
    setupFunc: (backend) => activate(backend as AddonBackend),
  });
  registerKernels(name, { ...denseKernels, ...attentionKernels, ...logitKernels, ...rowKernels, adamW, muon });
  registerKernels(name, { bfloat16, instructionSet: traits.instructionSet, storeWeights, readInto, borrow, record });
}
