// The entropy model and the patching rule of a saved model, without the rest of it.
import { BYTE_OFFSET, encode, InputError, type Text, validate } from '@entropy-moe/core';
import { stackCheck } from '@entropy-moe/nn';
import { tf, useCpu } from '@entropy-moe/tensor/lean';
import {
  CONFIG_FILE,
  checkpointShowsUntrained,
  type Folder,
  readSettings,
  readValues,
  tensorsIn,
  untrainedError,
  urlFolder,
} from '@entropy-moe/tensor-files';
import * as z from 'zod/mini';
import { EntropyModel } from './entropy-model.js';
import { cutPatches } from './patches.js';
import { type PatchingConfig, patchingCheck } from './rules.js';

/** A trained entropy model with its rule, which cuts text into patches without the rest of a model. */
export class Patcher {
  constructor(
    readonly model: EntropyModel,
    readonly config: PatchingConfig,
  ) {}

  /** The patches of a text, which join to give it back. A character that a boundary splits goes with its last byte. */
  async cut(text: Text): Promise<string[]> {
    const ids = encode(text);
    const { lengths } = cutPatches({ ids, entropies: await this.model.entropies(ids) }, this.config);
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    // The first patch is BOS alone.
    let end = 1;
    const patches = lengths.slice(1).map((length) => {
      end += length;
      const bytes = Uint8Array.from(ids.subarray(end - length, end), (id) => id - BYTE_OFFSET);
      return decoder.decode(bytes, { stream: end < ids.length });
    });
    return patches.filter(Boolean);
  }

  dispose(): void {
    this.model.parameters.dispose();
  }
}

const section = z.looseObject({});
const schema = z.object({
  patching_threshold: z.number(),
  patcher_config: section,
  entropy_moe: z.object({
    format_version: z.literal([1, 2, 3, 4, 5], 'is unknown to this release'),
    untrained: z.optional(z.boolean()),
    windows: section,
    patching: section,
  }),
});

async function readConfigs(folder: Folder): Promise<Patcher> {
  const file = await folder.open(CONFIG_FILE);
  if (!file) throw new InputError(`${folder.label}: there is no ${CONFIG_FILE}, so this is not a model folder.`);
  const settings = await readSettings(file);
  if (!('entropy_moe' in settings)) {
    throw new InputError(`${file.label}: entropy-moe did not save this model. Convert it with "entropy-moe export".`);
  }
  const {
    patching_threshold: threshold,
    patcher_config: stack,
    entropy_moe: own,
  } = validate(schema, settings, file.label);
  if (own.untrained) throw untrainedError(folder.label);
  const shape = {
    width: stack.hidden_size,
    layers: stack.num_hidden_layers,
    heads: stack.num_attention_heads,
    kvHeads: stack.num_key_value_heads,
    ffnWidth: stack.intermediate_size,
    ropeTheta: stack.rope_theta,
    normEpsilon: stack.rms_norm_eps,
    window: own.windows.patcher,
  };
  const { rule, stride, minimum_rise: minimumRise, max_patch_length: maxPatchLength } = own.patching;
  return new Patcher(
    new EntropyModel(validate(stackCheck, shape, `${file.label}: patcher_config`)),
    validate(patchingCheck, { rule, threshold, minimumRise, stride, maxPatchLength }, `${file.label}: patching`),
  );
}

/** `runFolder` is where a checkpoint can be looked at without downloading it. */
export async function readPatcher(folder: Folder, runFolder?: Folder): Promise<Patcher> {
  const patcher = await readConfigs(folder);
  const stored = new Map((await tensorsIn(folder)).map((tensor) => [tensor.name, tensor]));
  if (runFolder && (await checkpointShowsUntrained(runFolder, [...stored.values()])))
    throw untrainedError(folder.label);
  if (tf.engine().backendNames().length === 0) await useCpu();
  try {
    for (const parameter of patcher.model.parameters.list()) {
      const tensor = stored.get(parameter.name);
      if (!tensor || String(tensor.shape) !== String(parameter.shape)) {
        throw new InputError(
          `${folder.label}: tensor ${parameter.name} is missing or not of shape [${parameter.shape.join(', ')}].`,
        );
      }
      parameter.assign(await readValues([tensor]));
    }
    return patcher;
  } catch (error) {
    patcher.dispose();
    throw error;
  }
}

/** The patcher of the model at an address, on the active backend, or on `cpu` if none has been started. */
export const loadPatcherFromUrl = (baseUrl: string | URL): Promise<Patcher> => readPatcher(urlFolder(baseUrl));
