import { type BltModel, loadModelFromFiles, serializeModel } from '@entropy-moe/blt-model';
import { InputError, messageOf } from '@entropy-moe/core';
import { unzipSync, zipSync } from 'fflate';
import type { ChosenFile } from '../messages.js';

async function unzip({ name, data }: ChosenFile): Promise<{ name: string; data: Uint8Array }[]> {
  try {
    const entries = unzipSync(new Uint8Array(await data.arrayBuffer()));
    return Object.entries(entries).map(([path, bytes]) => ({ name: `${name}/${path}`, data: bytes }));
  } catch (error) {
    throw new InputError(`${name} could not be unpacked (${messageOf(error)}). Drop the model's folder instead.`);
  }
}

/** Reads the files of a model folder, or one zip of them. */
export async function modelFromFiles(files: ChosenFile[]): Promise<BltModel> {
  const zipped = files.length === 1 && /\.zip$/i.test(files[0].name);
  return loadModelFromFiles(zipped ? await unzip(files[0]) : files);
}

/** Unpacked, it is a model folder like any other. Weights hardly compress, so they are only stored. */
export async function modelToZip(model: BltModel): Promise<Blob> {
  const files = await serializeModel(model);
  const zip = zipSync(Object.fromEntries(files.map(({ name, data }) => [name, data])), { level: 0 });
  return new Blob([zip as BlobPart], { type: 'application/zip' });
}
