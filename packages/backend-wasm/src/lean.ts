// The smallest download that can run a model: no training, no stock ops to speak of, and one thread.
import { registerLeanAddon } from '@entropy-moe/kernel-glue/lean';
import { registerKernels, tf } from '@entropy-moe/tensor/lean';
import { addonOf } from './calls.js';
import { inflateInPage, loadModule } from './module.js';

const NAME = 'wasm-lean';

/** @internal Starts that backend, once. `useWhole` switches to another when something is to be trained. */
export async function useLeanWasm(useWhole: () => Promise<unknown>): Promise<void> {
  const module = await loadModule({ binary: import('#lean-binary'), inflate: inflateInPage }, () => {});
  const addon = addonOf(module);
  addon.setThreads(1);
  registerLeanAddon(NAME, addon, { instructionSet: 'WebAssembly SIMD', ownMemoryBytes: module.limitBytes });
  registerKernels(NAME, { makeWayForTraining: useWhole });
  await tf.setBackend(NAME);
}
