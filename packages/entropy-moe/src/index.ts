// For a page or a worker. In Node the package's name leads to node.ts.
import type * as Backends from '@entropy-moe/backends/web';
import {
  type BltModel,
  type ConfigOptions,
  loadModelFromFiles,
  loadModelFromUrl,
  type NamedFile,
  type SerializeOptions,
  serializeModel,
} from '@entropy-moe/blt-model';
import { InputError, kindOf } from '@entropy-moe/core';
import type * as Trainer from '@entropy-moe/trainer';
import { ensureBackend, trainerOn } from './starting.js';

export { ask, complete, forget } from '@entropy-moe/ask';
export * from './common.js';

/** Starts `auto`, `wasm`, `webgpu` or `cpu`, and makes it the active backend. The other calls start `auto` by themselves. */
export const useBackend: typeof Backends.useBackend = async (name, options) =>
  (await import('@entropy-moe/backends/web')).useBackend(name, options);

/** Teaches a model to answer prompts, all in memory, and scores it on held-out pairs. It starts a backend if there is none. */
export const trainOnPairs: typeof Trainer.trainOnPairs = async (pairs, options) =>
  (await trainerOn(useBackend)).trainOnPairs(pairs, options);

/** Trains a language model on one text or several, all in memory. It starts a backend if there is none. */
export const trainOnText: typeof Trainer.trainOnText = async (documents, options) =>
  (await trainerOn(useBackend)).trainOnText(documents, options);

async function filesIn(folder: FileSystemDirectoryHandle): Promise<File[]> {
  const files: File[] = [];
  for await (const entry of folder.values())
    if (entry.kind === 'file') files.push(await (entry as FileSystemFileHandle).getFile());
  return files;
}

/** Loads a model from the URL of its folder, from its files, or from a folder of the browser's file system. */
export async function loadModel(
  source: string | URL | Iterable<NamedFile> | FileSystemDirectoryHandle,
  options?: ConfigOptions,
): Promise<BltModel> {
  await ensureBackend(useBackend);
  if (typeof source === 'string' || source instanceof URL) return loadModelFromUrl(source, options);
  if (Symbol.iterator in Object(source)) return loadModelFromFiles(source as Iterable<NamedFile>, options);
  if ((source as FileSystemDirectoryHandle)?.kind === 'directory')
    return loadModelFromFiles(await filesIn(source as FileSystemDirectoryHandle), options);
  throw new InputError(`loadModel needs a URL, files or a folder's handle, but got ${kindOf(source)}.`);
}

/**
 * Saves a model into a folder from `showDirectoryPicker()` or `navigator.storage.getDirectory()`. One that is there already is
 * replaced only with `overwrite`. For a download, take the files from `serializeModel`.
 */
export async function saveModel(
  model: BltModel,
  folder: FileSystemDirectoryHandle,
  { overwrite, ...options }: SerializeOptions & { overwrite?: boolean } = {},
): Promise<void> {
  if (folder?.kind !== 'directory')
    throw new InputError(`In a page, saveModel needs a folder's handle, but got ${kindOf(folder)}.`);
  const files = await serializeModel(model, options);
  if (!overwrite && (await filesIn(folder)).some(({ name }) => files.some((file) => file.name === name)))
    throw new InputError(`The folder "${folder.name}" already holds a model. Give { overwrite: true } to replace it.`);
  // A file changes only when it is closed, so a failure to write leaves the old model whole.
  const streams: FileSystemWritableFileStream[] = [];
  for (const { name, data } of files) {
    streams.push(await (await folder.getFileHandle(name, { create: true })).createWritable());
    await streams.at(-1)?.write(data);
  }
  await Promise.all(streams.map((stream) => stream.close()));
}
