// A save writes its files to a staging folder and commits them all by renaming that to COMMITTED. They are then linked
// into place one by one. While COMMITTED exists, loading reads from there, so a kill leaves the old model or the new.

import { existsSync } from 'node:fs';
import { copyFile, link, mkdir, mkdtemp, readdir, rename, rm, rmdir, stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import type { TensorToWrite } from '@entropy-moe/tensor-files';
import { CONFIG_FILE, formatBytes } from '@entropy-moe/tensor-files';
import { COMMITTED, isRunning, writeDurably } from '@entropy-moe/tensor-files/node';
import type { BltConfig } from '../../config.js';
import type { BltModel } from '../../model.js';
import { requireModel } from '../../require-model.js';
import { modelFiles, SERIALIZE_OPTIONS, type SerializeOptions, tensorsToWrite, totalBytes } from '../serialize.js';

export interface SaveOptions extends SerializeOptions {
  /** Replace a model that is already in the folder. Other files there are always left alone. */
  overwrite?: boolean;
  /** Promises that the folder's model was saved with the same `frozen` parameters, so that their shards need no writing. */
  hasFrozen?: boolean;
}

export const SAVE_OPTIONS: (keyof SaveOptions)[] = [...SERIALIZE_OPTIONS, 'overwrite', 'hasFrozen'];

const STAGING = /^\.saving-(\d+)-/;
const MODEL_FILE = /^(config\.json|model\.safetensors(\.index\.json)?|model-\d+-of-\d+\.safetensors)$/;

const stagingFolder = (folder: string): Promise<string> => mkdtemp(join(folder, `.saving-${process.pid}-`));

const remove = (path: string): Promise<void> => rm(path, { recursive: true, force: true });

async function publish(folder: string): Promise<void> {
  const committed = join(folder, COMMITTED);
  const names = await readdir(committed);
  const scratch = await stagingFolder(folder);
  // The config goes last, so that in a new folder its presence marks a whole model.
  for (const name of [...names.filter((other) => other !== CONFIG_FILE), CONFIG_FILE]) {
    const [from, to] = [join(committed, name), join(scratch, name)];
    await link(from, to).catch(() => copyFile(from, to));
    await rename(to, join(folder, name));
  }
  for (const name of await readdir(folder)) {
    if (MODEL_FILE.test(name) && !names.includes(name)) await rm(join(folder, name));
  }
  await rename(committed, join(scratch, COMMITTED));
  await remove(scratch);
}

/** Finishes or clears away what killed saves left behind. */
async function recover(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const pid = STAGING.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await remove(join(folder, name));
    if (name === COMMITTED) await publish(folder);
  }
}

async function checkTarget(folder: string, overwrite?: boolean): Promise<void> {
  if (!existsSync(folder)) return;
  if (!(await stat(folder)).isDirectory()) throw new InputError(`${folder} is a file. A model is saved to a folder.`);
  if (overwrite || !(await readdir(folder)).some((name) => MODEL_FILE.test(name) || name === COMMITTED)) return;
  throw new InputError(`${folder} already holds a model. Choose another folder, or pass --overwrite to replace it.`);
}

async function checkSpace(folder: string, needed: number): Promise<void> {
  const disk = await statfs(folder).catch(() => undefined);
  // Some network file systems report no blocks at all.
  if (!disk?.blocks || disk.bavail * disk.bsize >= needed) return;
  const free = formatBytes(disk.bavail * disk.bsize);
  throw new InputError(
    `${folder}: the model takes ${formatBytes(needed)}, but the disk has only ${free} of space left.`,
  );
}

export async function writeModel(
  folder: string,
  config: BltConfig,
  tensors: TensorToWrite[],
  options: SaveOptions,
): Promise<void> {
  const files = modelFiles(config, tensors, options);
  await checkTarget(folder, options.overwrite);
  const created = await mkdir(folder, { recursive: true });
  await recover(folder);
  const staging = await stagingFolder(folder);
  try {
    let needed = totalBytes(tensors);
    for (const { name, frozenBytes } of options.hasFrozen ? files : []) {
      // A file system without links gets the shard written again.
      if (frozenBytes)
        needed -= await link(join(folder, name), join(staging, name)).then(
          () => frozenBytes,
          () => 0,
        );
    }
    await checkSpace(folder, needed);
    for (const { name, pieces } of files) {
      if (!existsSync(join(staging, name))) await writeDurably(join(staging, name), pieces);
    }
    await checkTarget(folder, options.overwrite);
    await rename(staging, join(folder, COMMITTED));
  } catch (error) {
    await remove(staging);
    if (created) await rmdir(folder).catch(() => undefined);
    throw error;
  }
  await publish(folder);
}

/** Saves a model in the Hugging Face layout, a tensor at a time. If it fails or is killed, the folder keeps what it had. */
export async function saveModel(model: BltModel, folder: string, options: SaveOptions = {}): Promise<void> {
  requireModel(model, 'saveModel');
  refuseUnknownOptions(options, SAVE_OPTIONS, 'saveModel');
  return writeModel(folder, model.config, tensorsToWrite(model, options), options);
}
