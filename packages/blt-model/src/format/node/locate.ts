// From what the user typed to the folders that hold a model.
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { type ConfigOptions, readLayout } from '../checkpoint.js';
import { CONFIG_FILE, type Folder } from '../files.js';
import type { Layout } from '../layout.js';
import type { OpenFiles } from './disk.js';
import { COMMITTED } from './save.js';

export interface SourceOptions extends ConfigOptions {
  /** For Meta's layout: the folder or Hub name of the entropy model. */
  entropyModel?: string;
}

async function locate(source: string, files: OpenFiles): Promise<Folder> {
  if (!existsSync(source)) throw new InputError(`${source}: no such folder.`);
  if (!statSync(source).isDirectory()) {
    throw new InputError(`${source} is a file. A model is a folder with ${CONFIG_FILE}, such as ${dirname(source)}.`);
  }
  const committed = join(source, COMMITTED);
  return files.folder(existsSync(committed) ? committed : source);
}

function entropyModelBeside(source: string): string {
  const places = [join(source, 'entropy_model'), join(dirname(resolve(source)), 'blt-entropy')];
  const found = places.find((place) => existsSync(place));
  if (found) return found;
  throw new InputError(`${source} is in Meta's layout, and its entropy model is in neither ${places.join(' nor ')}.`);
}

export async function locateLayout(source: string, files: OpenFiles, options: SourceOptions): Promise<Layout> {
  const findEntropyModel = (): Promise<Folder> => locate(options.entropyModel ?? entropyModelBeside(source), files);
  return readLayout(await locate(source, files), findEntropyModel, options);
}
