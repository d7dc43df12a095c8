// A save writes its files to a staging folder and commits them all by renaming that to COMMITTED. They are then linked
// into place one by one. While COMMITTED exists, loading reads from there, so a kill leaves the old model or the new.

import { existsSync, statSync } from 'node:fs';
import { copyFile, link, mkdtemp, readdir, rename, rm, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, refuseUnknownOptions, workQueue } from '@entropy-moe/core';
import { realPath, writeFailure } from '@entropy-moe/core/node';
import { CHECKPOINT_FILE, CONFIG_FILE, checkpointIn, formatBytes, type TensorToWrite } from '@entropy-moe/tensor-files';
import { COMMITTED, FolderLock, holdsLock, isRunning, OpenFiles, writeDurably } from '@entropy-moe/tensor-files/node';
import type { BltConfig } from '../../config.js';
import type { BltModel } from '../../model.js';
import { requireModel } from '../../require-model.js';
import { modelFiles, SERIALIZE_OPTIONS, type SerializeOptions, tensorsToWrite, totalBytes } from '../serialize.js';
import type { HubOptions } from './hub/folder.js';

/** The options of `saveModel`. */
export interface SaveOptions extends SerializeOptions {
  /** Replace a model that is already in the folder, and remove the checkpoint of its run. Other files are left alone. */
  overwrite?: boolean;
  /** Promises that the folder's model was saved with the same `frozen` parameters, so that their shards need no writing. */
  hasFrozen?: boolean;
  /** Marks a run's model from before its first step, which loaders then refuse. */
  untrained?: boolean;
}

export const SAVE_OPTIONS: (keyof SaveOptions)[] = [...SERIALIZE_OPTIONS, 'overwrite', 'hasFrozen', 'untrained'];

const STAGING = /^\.saving-(\d+)-/;
const MODEL_FILE = /^(config\.json|model\.safetensors(\.index\.json)?|model-\d+-of-\d+\.safetensors)$/;

/** The files of a folder that a save would replace or remove. */
export async function modelFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => MODEL_FILE.test(name) || name === COMMITTED).map((name) => join(folder, name));
}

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
  if (overwrite || (await modelFilesIn(folder)).length === 0) return;
  throw new InputError(`${folder} already holds a model. Choose another folder, or pass --overwrite to replace it.`);
}

export async function holdsCheckpoint(folder: string): Promise<boolean> {
  const files = new OpenFiles();
  return (await checkpointIn(files.folder(folder)).finally(() => files.close())) !== undefined;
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

/** `beforeCommit` is the last that may stop the save. */
async function replaceFiles(
  folder: string,
  config: BltConfig,
  tensors: TensorToWrite[],
  options: SaveOptions,
  beforeCommit?: () => Promise<void>,
): Promise<void> {
  const files = modelFiles(config, tensors, options);
  await checkTarget(folder, options.overwrite);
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
    await beforeCommit?.();
    await rename(staging, join(folder, COMMITTED));
  } catch (error) {
    await remove(staging);
    throw error;
  }
  await publish(folder);
}

const saves = workQueue();

/** This thread's saves to a folder run one after another. Its lock cannot part them, since they may share that. */
const inTurn = (folder: string, save: () => Promise<void>): Promise<void> => saves(save, realPath(folder));

type WriteOptions = SaveOptions & Pick<HubOptions, 'onProgress'>;

/** A run that was in the folder ends, or resuming it would bring its model back. */
async function lockAndReplace(
  folder: string,
  config: BltConfig,
  tensors: TensorToWrite[],
  options: WriteOptions,
): Promise<void> {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new InputError(`${folder} is a file. A model is saved to a folder.`);
  }
  const onWait = (seconds: number): void =>
    options.onProgress?.(`${folder} has a lock from another machine. Watching it for up to ${seconds} seconds.`);
  const lock = await FolderLock.acquire(folder, { onWait });
  try {
    const endsRun = await holdsCheckpoint(folder);
    if (endsRun && !options.overwrite) {
      const remedy = 'Choose another folder, or pass --overwrite to replace it and remove the checkpoint.';
      throw new InputError(`${folder} already holds a model in training. ${remedy}`);
    }
    await replaceFiles(folder, config, tensors, options, async () => {
      lock.check();
      if (endsRun) await rm(join(folder, CHECKPOINT_FILE));
    });
    if (endsRun)
      options.onProgress?.(`Removed ${join(folder, CHECKPOINT_FILE)}, which belonged to the replaced model.`);
  } catch (error) {
    throw writeFailure(folder, error);
  } finally {
    lock.release();
  }
}

/** Writes a model under the folder's lock. */
export const writeModel = (
  folder: string,
  config: BltConfig,
  tensors: TensorToWrite[],
  options: WriteOptions,
): Promise<void> => inTurn(folder, () => lockAndReplace(folder, config, tensors, options));

/** Saves a model in the Hugging Face layout, a tensor at a time. If it fails or is killed, the folder keeps what it had. */
export async function saveModel(model: BltModel, folder: string, options: SaveOptions = {}): Promise<void> {
  requireModel(model, 'saveModel');
  refuseUnknownOptions(options, SAVE_OPTIONS, 'saveModel');
  const tensors = tensorsToWrite(model, options);
  return inTurn(folder, () => {
    // The holder of a folder's lock, such as a training run, looks after the rest of the folder itself.
    const write = holdsLock(folder) ? replaceFiles : lockAndReplace;
    return write(folder, model.config, tensors, options);
  });
}
