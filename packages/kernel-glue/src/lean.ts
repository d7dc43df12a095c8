// A backend with only the stock ops that a model needs to answer, which spares a page all the others.
import { Identity, Reshape, type ReshapeAttrs, registerKernel, type TensorInfo, util } from '@tensorflow/tfjs-core';
import type { Addon } from './addon.js';
import type { AddonTraits } from './backend.js';
import { registerFusedOps } from './kernels/register.js';

/** @internal As `registerAddon`, for an addon that is never trained on. */
export function registerLeanAddon(name: string, addon: Addon, traits: AddonTraits): void {
  registerFusedOps(name, addon, traits);
  for (const kernelName of [Identity, Reshape]) {
    registerKernel({
      kernelName,
      backendName: name,
      kernelFunc({ inputs, attrs, backend }) {
        const { dataId, dtype, shape } = inputs.x as TensorInfo;
        const wanted = (attrs as unknown as ReshapeAttrs | undefined)?.shape ?? shape;
        (backend as { incRef(id: object): void }).incRef(dataId);
        return { dataId, dtype, shape: util.inferFromImplicitShape(wanted, util.sizeFromShape(shape)) };
      },
    });
  }
}
