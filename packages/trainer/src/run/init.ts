// The first weights of a run that goes on from a model.
import { type BltConfig, BltModel, planUpcycling } from '@entropy-moe/blt-model';
import type { Parameter } from '@entropy-moe/nn';
import { asBfloat16 } from '@entropy-moe/tensor-files';
import { isUpcycled } from '../plan/starting-point.js';

export interface CopyOptions {
  seed: number;
  /** Dispose the source on the way, so that a large model is not held twice. */
  consume: boolean;
  /** With `consume`: the parameters that keep the form and place that the source has them in, such as bfloat16 or disk. */
  staysAsIs?(parameter: Parameter): boolean;
}

/** A copy of `source` under the wanted config, upcycled if that is sparse and the source is dense. */
export async function copyInitial(
  source: BltModel,
  wanted: BltConfig,
  { seed, consume, staysAsIs }: CopyOptions,
): Promise<BltModel> {
  const upcycling = isUpcycled(source.config, wanted)
    ? planUpcycling(source.config, { ...wanted.moe, seed })
    : undefined;
  const model = new BltModel(wanted);
  for (const parameter of model.parameters.list()) {
    const own = source.parameters.find(parameter.name);
    const from = (own ?? source.parameters.find(parameter.upcycledFrom ?? '')) as Parameter;
    const stays = consume && staysAsIs?.(parameter);
    if (own && stays) parameter.takeOver(own);
    else {
      const values = (await upcycling?.values(parameter, () => from.read())) ?? (await from.read());
      parameter.assign(stays && from?.cameAsBfloat16 ? asBfloat16(values) : values);
    }
    if (consume) from?.dispose();
  }
  if (consume) source.dispose();
  return model;
}
