import { InputError } from '@entropy-moe/core';
import { featureRange, reachableExperts, routerLines, ScalarRouter } from '@entropy-moe/moe-router';
import type { BltConfig } from './config.js';
import { type Conversion, convertModel, type ReadTensor, tensorsOf } from './convert.js';
import { BltModel } from './model.js';
import { requireModel } from './require-model.js';

/** Plans the removal of every expert that no possible input can select. Only the routers' weights are read. */
export async function planPruning(config: BltConfig, read: ReadTensor): Promise<Conversion> {
  const { moe } = config;
  if (moe.router === 'dense') throw new InputError('A dense model has no experts to prune.');
  const slots: number[][] = [];
  for (const { router, selectionBias } of new BltModel(config).global.expertLayers) {
    if (!(router instanceof ScalarRouter)) {
      throw new InputError(
        `Pruning needs a router on one number, such as entropy. The ${moe.router} router may choose any expert.`,
      );
    }
    const range: [number, number] = router.feature ? featureRange(router.feature, moe.scale) : [0, 0];
    const lines = routerLines(await read(router.weight.name), selectionBias && (await read(selectionBias.name)));
    slots.push(reachableExperts(lines, moe.topK, range));
  }
  const kept = slots.map((layer, n) => layer.map((slot) => moe.kept?.[n][slot] ?? slot));
  return {
    config: { ...config, moe: { ...moe, kept } },
    async values({ name, size, shape, routed }, readSource) {
      if (!routed || routed.part === 'shared') return undefined;
      const source = await readSource(name);
      const values = new Float32Array(size);
      const stride = size / shape[0];
      slots[routed.layer].forEach((slot, i) => {
        values.set(source.subarray(slot * stride, (slot + 1) * stride), i * stride);
      });
      return values;
    },
  };
}

/** A copy of the model without its unreachable experts. Its outputs are the same. */
export async function prune(model: BltModel): Promise<BltModel> {
  requireModel(model, 'prune');
  return convertModel(model, await planPruning(model.config, tensorsOf(model)));
}
