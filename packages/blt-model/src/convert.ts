import type { Parameter } from '@entropy-moe/nn';
import type { BltConfig } from './config.js';
import { BltModel } from './model.js';

/** Reads one whole tensor of the source model by name. */
export type ReadTensor = (name: string) => Promise<Float32Array>;

/** @internal How to make one model from another, a tensor at a time, so that neither has to fit in memory. */
export interface Conversion {
  config: BltConfig;
  /** The values of a parameter of the new model; undefined if it is the source's tensor of that name, unchanged. */
  values(parameter: Parameter, read: ReadTensor): Promise<Float32Array | undefined>;
}

export function tensorsOf(model: BltModel): ReadTensor {
  return (name) => {
    const parameter = model.parameters.find(name);
    if (!parameter) throw new Error(`The source model has no ${name}`);
    return parameter.read();
  };
}

/** Applies a conversion in memory. The source stays usable, and a table that it keeps on disk stays there. */
export async function convertModel(source: BltModel, conversion: Conversion): Promise<BltModel> {
  const read = tensorsOf(source);
  const model = new BltModel(conversion.config);
  for (const parameter of model.parameters.list()) {
    const values = await conversion.values(parameter, read);
    const readRows = values ? undefined : source.parameters.find(parameter.name)?.readRows;
    if (readRows) parameter.readRows = readRows;
    else parameter.assign(values ?? (await read(parameter.name)));
  }
  return model;
}
