import type { Addon } from './addon.js';
import type { AddonTraits } from './backend.js';
import { registerFusedOps } from './kernels/register.js';
import { registerStockKernels } from './kernels/stock.js';

export type { Addon, Handle } from './addon.js';
export { checkThreads, describeThreads } from './threads.js';

/** Registers a TensorFlow.js backend that runs on `addon`. It does not become the active one. */
export function registerAddon(name: string, addon: Addon, traits: AddonTraits): void {
  registerFusedOps(name, addon, traits);
  registerStockKernels(name);
}
