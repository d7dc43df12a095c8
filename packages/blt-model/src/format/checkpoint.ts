// From a folder's files to a model. Everything is checked against the config before any weight is allocated.
import { applyOverrides, InputError, type Overrides } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import {
  CONFIG_FILE,
  checkpointShowsUntrained,
  type Folder,
  pagedStack,
  readSettings,
  readValues,
  readWeights,
  rowReader,
  type StoredTensor,
  scalesOf,
  tensorsIn,
} from '@entropy-moe/tensor-files';
import { validateConfig } from '../config.js';
import { BltModel } from '../model.js';
import { huggingFaceLayout } from './hugging-face.js';
import type { Layout } from './layout.js';
import { metaLayout } from './meta.js';

/** What every loader takes. */
export interface ConfigOptions {
  /** Changes to the stored config by dotted key, such as `{ 'encoder.window': 12 }`. */
  overrides?: Overrides;
}

export const CONFIG_OPTIONS: (keyof ConfigOptions)[] = ['overrides'];

/** A declared model, and where the values of each parameter are stored. */
export interface Checkpoint {
  model: BltModel;
  layout: Layout;
  parts(name: string): StoredTensor[];
}

/** Reads the config. `findEntropyModel` is called only for Meta's layout. */
export async function readLayout(
  folder: Folder,
  findEntropyModel: () => Promise<Folder>,
  { overrides = {} }: ConfigOptions,
): Promise<Layout> {
  const file = await folder.open(CONFIG_FILE);
  if (!file) throw new InputError(`${folder.label}: there is no ${CONFIG_FILE}, so this is not a model folder.`);
  const settings = await readSettings(file);
  const layout =
    'args' in settings
      ? await metaLayout(settings.args, file.label, folder, findEntropyModel)
      : huggingFaceLayout(settings, file.label, folder);
  const stored = validateConfig(layout.config, file.label);
  return { ...layout, config: validateConfig(applyOverrides(stored, overrides)) };
}

const MISMATCH = `The weights and ${CONFIG_FILE} must come from the same model.`;

/** Gives each I8 tensor its scales, which then no longer count as a tensor of their own. */
async function attachScales(tensors: Map<string, StoredTensor>): Promise<void> {
  for (const tensor of [...tensors.values()].filter(({ dtype }) => dtype === 'I8')) {
    const { name, shape } = scalesOf(tensor);
    const scales = tensors.get(name);
    if (!scales || String(scales.shape) !== String(shape) || shape.length === 0) {
      const problem = `tensor ${tensor.name} is I8, and its scales ${name} [${shape.join(', ')}] are not beside it`;
      throw new InputError(`${tensor.file.label}: ${problem}. Only int8 models from "entropy-moe export" can be read.`);
    }
    tensor.scales = await readValues([scales]);
    tensors.delete(name);
  }
}

/** Reads the headers, and pairs every parameter with stored tensors of the right shape. */
export async function openCheckpoint(layout: Layout): Promise<Checkpoint> {
  const model = new BltModel(layout.config);
  const unclaimed = new Map<string, StoredTensor>();
  for (const folder of layout.folders) {
    for (const tensor of await tensorsIn(folder)) {
      const twin = unclaimed.get(tensor.name)?.file.label;
      if (twin) throw new InputError(`${tensor.file.label}: tensor ${tensor.name} is also in ${twin}. ${MISMATCH}`);
      unclaimed.set(tensor.name, tensor);
    }
  }
  await attachScales(unclaimed);
  const claim = (parameter: Parameter): StoredTensor[] =>
    layout.storedNames(parameter.name).map((name, _, { length }) => {
      const tensor = unclaimed.get(name) ?? layout.implied?.(name);
      if (!tensor) {
        const { label } = layout.folders.at(parameter.name.startsWith('model.patcher.') ? -1 : 0) as Folder;
        throw new InputError(`${label}: tensor ${name} is missing from its .safetensors files. ${MISMATCH}`);
      }
      const found = tensor.shape.join(', ');
      const expected = parameter.shape.with(0, parameter.shape[0] / length).join(', ');
      if (found !== expected) {
        const problem = `tensor ${name} has shape [${found}], but the config needs [${expected}]`;
        throw new InputError(`${tensor.file.label}: ${problem}. ${MISMATCH}`);
      }
      unclaimed.delete(name);
      return tensor;
    });
  const parts = new Map(model.parameters.list().map((parameter) => [parameter.name, claim(parameter)]));
  for (const { name, file } of unclaimed.values()) {
    // Some writers store RoPE's angles, which follow from the config.
    if (/\.(inv_freq|freqs_cis)$/.test(name) || layout.unused?.(name)) continue;
    throw new InputError(
      `${file.label}: tensor ${name} has no place in the model that the config describes. ${MISMATCH}`,
    );
  }
  return {
    model,
    layout,
    parts(name) {
      const found = parts.get(name);
      if (!found) throw new Error(`The stored model has no ${name}`);
      return found;
    },
  };
}

export const tensorsOf = ({ model, parts }: Checkpoint): StoredTensor[] =>
  model.parameters.list().flatMap(({ name }) => parts(name));

/** Whether a run saved the model before its first step. `runFolder` is where that run's checkpoint would be. */
export async function isUntrained(checkpoint: Checkpoint, runFolder?: Folder): Promise<boolean> {
  if (checkpoint.layout.untrained) return true;
  return runFolder !== undefined && checkpointShowsUntrained(runFolder, tensorsOf(checkpoint));
}

/** Gives the parameters their values on the active backend, apart from those that stay on disk. */
export async function fillModel({ model, parts }: Checkpoint, onDisk: Parameter[] = []): Promise<BltModel> {
  try {
    for (const parameter of model.parameters.list()) {
      const stored = parts(parameter.name);
      if (onDisk.includes(parameter)) {
        parameter.readRows = rowReader(stored);
        if (parameter.routed) parameter.stack = pagedStack(stored);
      } else parameter.assign(await readWeights(stored));
      parameter.cameAsBfloat16 = stored.every(({ dtype }) => dtype === 'BF16');
    }
    return model;
  } catch (error) {
    model.dispose();
    throw error;
  }
}
