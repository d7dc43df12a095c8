// From what the user typed to the folders that hold a model.
import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { type Folder, INDEX_FILE, untrainedError, WEIGHTS_FILE } from '@entropy-moe/tensor-files';
import { holdsLock, type OpenFiles } from '@entropy-moe/tensor-files/node';
import {
  type Checkpoint,
  CONFIG_OPTIONS,
  type ConfigOptions,
  isUntrained,
  openCheckpoint,
  readLayout,
} from '../checkpoint.js';
import type { Layout } from '../layout.js';
import type { HubName, HubOptions } from './hub/folder.js';

/** How to find a model's files. */
export interface SourceOptions extends ConfigOptions, HubOptions {
  /** For Meta's layout: the folder or Hub name of the entropy model. */
  entropyModel?: string;
}

export const SOURCE_OPTIONS: (keyof SourceOptions)[] = [...CONFIG_OPTIONS, 'entropyModel', 'token', 'onProgress'];

/** A revision may have slashes, as in `refs/pr/1`. No part of it starts with a dot, for it becomes a path in the cache. */
const HUB_NAME = /^(hf:)?(\w[\w.-]*)\/(\w[\w.-]*)(?:@(\w[^\s/\\:]*(?:\/\w[^\s/\\:]*)*))?$/;

/** `owner/name` is a mistyped path, not a Hub name, if `owner` is a folder here. With `hf:` in front it is never a path. */
function hubNameOf(source: string): HubName | undefined {
  const [, forced, owner, repository, revision = 'main'] = HUB_NAME.exec(source) ?? [];
  if (owner) return forced || !existsSync(owner) ? { name: `${owner}/${repository}`, revision } : undefined;
  if (!source.startsWith('hf:') || existsSync(source)) return undefined;
  throw new InputError(`${source} is not a Hub name. Write hf:owner/name, or hf:owner/name@revision.`);
}

export const isHubName = (source: string): boolean => hubNameOf(source) !== undefined;

async function locate(source: string, files: OpenFiles, options: HubOptions): Promise<Folder> {
  const hubName = hubNameOf(source);
  if (hubName) return (await import('./hub/folder.js')).hubFolder(hubName, files, options);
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

export const holdsUntrained = (source: string, files: OpenFiles, checkpoint: Checkpoint): Promise<boolean> =>
  isUntrained(checkpoint, isHubName(source) ? undefined : files.folder(source));

/** A stored model for use. The run that holds a folder can always have its own, for the frozen weights. */
export async function openModel(
  source: string,
  files: OpenFiles,
  options: SourceOptions & { allowUntrained?: boolean },
): Promise<Checkpoint> {
  const checkpoint = await openCheckpoint(await locateLayout(source, files, options));
  if (options.allowUntrained || !(await holdsUntrained(source, files, checkpoint)) || holdsLock(source))
    return checkpoint;
  throw untrainedError(source);
}
