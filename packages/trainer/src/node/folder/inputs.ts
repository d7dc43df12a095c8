// Keeps a run from replacing, or reading as data, what it was given. Paths are compared by the files that they lead to.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inspectModel } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import { findSameFile, pathWithin } from '@entropy-moe/core/node';
import { listSources } from '@entropy-moe/data';
import { untrainedError } from '@entropy-moe/tensor-files';
import { type DataOptions, listOf } from '../corpus/split.js';
import { isRunFile } from './run-folder.js';

type Inputs = DataOptions & { out: string; init?: string };

const STANDARD_INPUT = 0;

function filesIn(folder: string, isWanted: (name: string) => boolean = () => true): string[] {
  try {
    return readdirSync(folder)
      .filter(isWanted)
      .map((name) => join(folder, name));
  } catch {
    // Whatever needs the folder says what is wrong with it.
    return [];
  }
}

/** @internal Refuses a training folder in which a run would replace one of these files. `role` is what the message calls them. */
export function checkFilesSurvive(out: string, role: string, files: string | string[] = []): void {
  const inputs = listOf(files).map((file) => (file === '-' ? STANDARD_INPUT : file));
  const lost = findSameFile(inputs, filesIn(out, isRunFile));
  if (lost === undefined) return;
  const name = lost === STANDARD_INPUT ? 'on standard input' : lost;
  throw new InputError(
    `A run in ${out} would replace its own input, ${role} ${name}. Move that, or choose another --out.`,
  );
}

/** Refuses a training folder that would change the run's own inputs, as far as their names tell. */
function checkSeparateFolder({ out, data, val, read, init }: Inputs): void {
  if (init !== undefined) {
    if (findSameFile([init], [out])) {
      throw new InputError(`--out would replace the --init model ${init}. Choose another folder, or use --resume.`);
    }
    const isModelFile = (name: string): boolean => /^(config\.json$|model)/.test(name);
    checkFilesSurvive(out, "the --init model's", filesIn(init, isModelFile));
    if (findSameFile([join(init, 'entropy_model')], [out])) {
      throw new InputError(`--out would replace the entropy model of the --init model ${init}. Choose another folder.`);
    }
  }
  checkFilesSurvive(out, 'the data', data);
  checkFilesSurvive(out, 'the --val data', val);
  checkFilesSurvive(out, 'the --targets file', read?.targets);
  checkFilesSurvive(out, 'the --val-targets file', read?.valTargets);
  for (const source of [...listOf(data), ...listOf(val)]) {
    const way = existsSync(source) && statSync(source, { bigint: true }).isDirectory() && pathWithin(source, out);
    // Readers pass over hidden folders.
    if (!way || way.some((name) => name.startsWith('.'))) continue;
    throw new InputError(`${out} lies inside ${source}, so its files would be read as data. Choose another --out.`);
  }
}

/** As `checkSeparateFolder`, and also for the files that folders and patterns stand for. */
export async function checkInputsSurvive(inputs: Inputs): Promise<void> {
  checkSeparateFolder(inputs);
  const { out, data, val, read } = inputs;
  if (filesIn(out, isRunFile).length === 0) return;
  // A source that cannot be listed is reported when it is read.
  const files = await listSources([data, val, read?.targets, read?.valTargets].flatMap(listOf)).catch(() => []);
  checkFilesSurvive(
    out,
    'the data',
    files.map(({ path }) => path),
  );
}

/** Refuses an `init` model that is damaged or untrained, before the data is read or the folder changed. */
export async function checkInitModel(init?: string): Promise<void> {
  if (init !== undefined && (await inspectModel(init)).weights === 'untrained') throw untrainedError(init);
}
