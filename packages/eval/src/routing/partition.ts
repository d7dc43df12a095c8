import { type BltModel, requireModel } from '@entropy-moe/blt-model';
import { VOCAB_SIZE } from '@entropy-moe/core';
import { type Interval, partitionAxis, routerLines, ScalarRouter } from '@entropy-moe/moe-router';

/** For each layer, the ranges of patch entropy (in nats) and the experts chosen there. Null unless entropy alone routes. */
export async function entropyPartition(model: BltModel): Promise<Interval[][] | null> {
  requireModel(model, 'entropyPartition');
  const { scale, topK, kept } = model.config.moe;
  const [mean, std] = [scale?.entropyMean ?? 0, scale?.entropyStd ?? 1];
  const layers: Interval[][] = [];
  for (const [n, { router, selectionBias }] of model.global.expertLayers.entries()) {
    if (!(router instanceof ScalarRouter) || router.feature !== 'entropy') return null;
    const overNats = routerLines(await router.weight.read(), await selectionBias?.read()).map(({ slope, bias }) => ({
      slope: slope / std,
      bias: bias - (slope * mean) / std,
    }));
    const intervals = partitionAxis(overNats, topK, [0, Math.log(VOCAB_SIZE)]);
    layers.push(intervals.map((part) => ({ ...part, experts: part.experts.map((slot) => kept?.[n][slot] ?? slot) })));
  }
  return layers.length > 0 ? layers : null;
}
