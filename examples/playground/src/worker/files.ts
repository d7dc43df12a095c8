// Models as files: finding them among what a user chose, and packing one to download.
import { type BltModel, type SerializeOptions, serializeModel } from '@entropy-moe/blt-model';
import { InputError, messageOf } from '@entropy-moe/core';
import { BlobReader, BlobWriter, configure, ZipReader, ZipWriter } from '@zip.js/zip.js';
import type { ChosenFile, StoredModel } from '../messages.js';

configure({ useWebWorkers: false });

const CONFIG = 'config.json';
/** A training folder also holds logs and a checkpoint. */
const MODEL_FILE = /^(entropy_model\/)?(config\.json|model[^/]*\.safetensors(\.index\.json)?)$/;

async function unzip({ name, data }: ChosenFile): Promise<ChosenFile[]> {
  try {
    const entries = await new ZipReader(new BlobReader(data), { checkSignature: true }).getEntries();
    const files: ChosenFile[] = [];
    for (const entry of entries) {
      if (entry.directory) continue;
      const path = `${name.replace(/\.zip$/i, '')}/${entry.filename.replaceAll('\\', '/')}`;
      files.push({ name: path, data: await entry.getData(new BlobWriter()) });
    }
    return files;
  } catch (error) {
    throw new InputError(`${name} is damaged, or is no zip file (${messageOf(error)}). Download it again.`);
  }
}

function whyNoModel(chosen: string, names: string[]): string {
  const foreign = names.find((name) => /\.(gguf|onnx|bin|pth?|ckpt|h5|tflite)$/i.test(name));
  if (foreign) return `${foreign} is a model of another program. This page opens those that entropy-moe has saved.`;
  const weights = names.find((name) => name.endsWith('.safetensors'));
  if (weights) return `${weights} holds only weights. Choose it together with its ${CONFIG}, or open their folder.`;
  return `${chosen} holds no model. A model is a folder with ${CONFIG} and model.safetensors, or a zip of one.`;
}

/** The models among some files and zips, the shallowest first. */
export async function findModels(chosen: ChosenFile[]): Promise<StoredModel[]> {
  const isZip = ({ name }: ChosenFile): boolean => /^[^/]*\.zip$/i.test(name);
  const files = (await Promise.all(chosen.map((file) => (isZip(file) ? unzip(file) : file)))).flat();
  const roots = files
    .filter(({ name }) => `/${name}`.endsWith(`/${CONFIG}`) && !name.endsWith(`entropy_model/${CONFIG}`))
    .map(({ name }) => name.slice(0, -CONFIG.length))
    .sort((a, b) => a.split('/').length - b.split('/').length || a.localeCompare(b));
  const found = roots.map((root) => ({
    name: [...new Set(root.split('/').filter(Boolean))].join('/') || 'Chosen files',
    files: files
      .filter(({ name }) => name.startsWith(root) && MODEL_FILE.test(name.slice(root.length)))
      .map(({ name, data }) => ({ name: name.slice(root.length), data })),
  }));
  const models = found.filter((model) => model.files.length > 1);
  if (models.length > 0) return models;
  if (found.length > 0) {
    throw new InputError(`${roots[0]}${CONFIG} has no weights beside it. Choose it together with model.safetensors.`);
  }
  const names = files.map(({ name }) => name);
  throw new InputError(whyNoModel(chosen[0]?.name.split('/')[0] ?? 'That folder', names));
}

export async function filesOfModel(model: BltModel, options?: SerializeOptions): Promise<ChosenFile[]> {
  return (await serializeModel(model, options)).map(({ name, data }) => ({ name, data: new Blob([data]) }));
}

/** Weights hardly compress, so they are only stored. */
export async function zip(files: ChosenFile[]): Promise<Blob> {
  const writer = new ZipWriter(new BlobWriter('application/zip'), { level: 0 });
  for (const { name, data } of files) await writer.add(name, new BlobReader(data));
  return writer.close();
}
