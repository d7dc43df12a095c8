// From what the user typed to the folders that hold a model.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { type Folder, INDEX_FILE, WEIGHTS_FILE } from '@entropy-moe/tensor-files';
import type { OpenFiles } from '@entropy-moe/tensor-files/node';
import { CONFIG_OPTIONS, type ConfigOptions, readLayout } from '../checkpoint.js';
import type { Layout } from '../layout.js';
import type { HubName, HubOptions } from './hub.js';

export interface SourceOptions extends ConfigOptions, HubOptions {
  /** For Meta's layout: the folder or Hub name of the entropy model. */
  entropyModel?: string;
}

export const SOURCE_OPTIONS: (keyof SourceOptions)[] = [...CONFIG_OPTIONS, 'entropyModel', 'token', 'onProgress'];

/** `owner/name` is a mistyped path, not a Hub name, if `owner` is a folder here. With `hf:` in front it is never a path. */
function hubNameOf(source: string): HubName | undefined {
  const [, forced, owner, repository, revision = 'main'] =
    /^(hf:)?(\w[\w.-]*)\/(\w[\w.-]*)(?:@(\w[\w.-]*))?$/.exec(source) ?? [];
  return owner && (forced || !existsSync(owner)) ? { name: `${owner}/${repository}`, revision } : undefined;
}

async function locate(source: string, files: OpenFiles, options: HubOptions): Promise<Folder> {
  const hubName = hubNameOf(source);
  if (hubName) return (await import('./hub.js')).hubFolder(hubName, files, options);
  return files.modelFolder(source);
}

/** Meta publishes the entropy model as `blt-entropy`, beside the models that use it. */
function usualEntropyModel(source: string): string {
  const hubName = hubNameOf(source);
  if (hubName) return `hf:${dirname(hubName.name)}/blt-entropy`;
  const places = [join(source, 'entropy_model'), join(dirname(resolve(source)), 'blt-entropy')];
  const holdsWeights = (place: string): boolean =>
    [WEIGHTS_FILE, INDEX_FILE].some((name) => existsSync(join(place, name)));
  const found = places.find(holdsWeights);
  if (found) return found;
  throw new InputError(
    `${source} is in Meta's layout, which needs a separate entropy model as safetensors. ` +
      `Put it in ${places.join(' or ')}, or name it with --entropy-model.`,
  );
}

export async function locateLayout(source: string, files: OpenFiles, options: SourceOptions): Promise<Layout> {
  const findEntropyModel = (): Promise<Folder> =>
    locate(options.entropyModel ?? usualEntropyModel(source), files, options);
  return readLayout(await locate(source, files, options), findEntropyModel, options);
}
