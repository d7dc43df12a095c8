// Loading and saving without a file system.

import { refuseUnknownOptions } from '@entropy-moe/core';
import { requireBackend } from '@entropy-moe/tensor/lean';
import { blobFile, CONFIG_FILE, type Folder, untrainedError, urlFolder } from '@entropy-moe/tensor-files';
import type { BltConfig } from '../config.js';
import type { BltModel } from '../model.js';
import { requireModel } from '../require-model.js';
import {
  CONFIG_OPTIONS,
  type ConfigOptions,
  fillModel,
  isUntrained,
  openCheckpoint,
  readLayout,
} from './checkpoint.js';
import { modelFiles, SERIALIZE_OPTIONS, type SerializeOptions, tensorsToWrite } from './serialize.js';

/** One file of a model's folder, in memory. */
export interface ModelFile {
  name: string;
  data: Uint8Array<ArrayBuffer>;
}

/** A `File` from a folder picker or a drop, or any bytes with a name. */
export type NamedFile = File | { name: string; data: Blob | Uint8Array };

type FolderAt = (prefix: string) => Folder;

type Prepare = (config: BltConfig) => Promise<unknown>;

/** `runFolder` is where a checkpoint can be looked at without downloading it. */
async function load(
  folderAt: FolderAt,
  options: ConfigOptions,
  runFolder?: Folder,
  prepare?: Prepare,
): Promise<BltModel> {
  refuseUnknownOptions(options, CONFIG_OPTIONS, 'Load options');
  if (!prepare) requireBackend();
  const layout = await readLayout(folderAt(''), async () => folderAt('entropy_model/'), options);
  await prepare?.(layout.config);
  const checkpoint = await openCheckpoint(layout);
  if (await isUntrained(checkpoint, runFolder)) throw untrainedError(folderAt('').label);
  return fillModel(checkpoint);
}

/** Loads a model from the files of its folder, onto the active backend. Files that it does not need are ignored. */
export function loadModelFromFiles(files: Iterable<NamedFile>, options: ConfigOptions = {}): Promise<BltModel> {
  const blobs = new Map(
    Array.from(files, (file): [string, Blob] =>
      'data' in file ? [file.name, new Blob([file.data as BlobPart])] : [file.webkitRelativePath || file.name, file],
    ),
  );
  // A folder picker puts the folder's name in front, and a training folder may hold further models deeper down.
  const [shallowest = CONFIG_FILE] = [...blobs.keys()]
    .filter((path) => `/${path}`.endsWith(`/${CONFIG_FILE}`))
    .sort((a, b) => a.length - b.length);
  const root = shallowest.slice(0, -CONFIG_FILE.length);
  const folderAt: FolderAt = (prefix) => ({
    label: root + prefix || 'The chosen files',
    async open(name) {
      const blob = blobs.get(root + prefix + name);
      return blob && blobFile(root + prefix + name, blob);
    },
  });
  return load(folderAt, options, folderAt(''));
}

/** Loads a model from the address of its folder, onto the active backend. */
export function loadModelFromUrl(baseUrl: string | URL, options: ConfigOptions = {}): Promise<BltModel> {
  return load((prefix) => urlFolder(baseUrl, prefix), options);
}

/** @internal As `loadModelFromUrl`. `prepare` gets the config, and has to start a backend for the weights. */
export function loadModelFromUrlAfter(baseUrl: string | URL, prepare: Prepare): Promise<BltModel> {
  return load((prefix) => urlFolder(baseUrl, prefix), {}, undefined, prepare);
}

/** The files of a model's folder, in memory. */
export async function serializeModel(model: BltModel, options: SerializeOptions = {}): Promise<ModelFile[]> {
  requireModel(model, 'serializeModel');
  refuseUnknownOptions(options, SERIALIZE_OPTIONS, 'serializeModel');
  const files: ModelFile[] = [];
  for (const { name, pieces } of modelFiles(model.config, tensorsToWrite(model, options), options)) {
    const parts: BlobPart[] = [];
    for await (const piece of pieces) parts.push(piece.slice());
    if (pieces.finalHeader) parts[0] = pieces.finalHeader().slice();
    files.push({ name, data: new Uint8Array(await new Blob(parts).arrayBuffer()) });
  }
  return files;
}
