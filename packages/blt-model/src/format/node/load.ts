import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { availableMemory } from '@entropy-moe/core/node';
import type { Parameter } from '@entropy-moe/nn';
import { requireBackend } from '@entropy-moe/tensor/lean';
import { BYTES_PER_VALUE, dtypeInMemory, formatBytes } from '@entropy-moe/tensor-files';
import { OpenFiles } from '@entropy-moe/tensor-files/node';
import type { BltConfig } from '../../config.js';
import { BltModel } from '../../model.js';
import { type Checkpoint, fillModel } from '../checkpoint.js';
import { locateLayout, openModel, SOURCE_OPTIONS, type SourceOptions } from './locate.js';

/** The options of `loadModel`. */
export interface LoadOptions extends SourceOptions {
  /**
   * True puts every weight in memory, as training needs. False leaves the hash table and the experts on disk, to be
   * read as they are used. By default the table stays there if it is over 256 MB, and the experts if memory is short.
   */
  inMemory?: boolean;
  /** Bytes that the weights may take; by default what the machine has available. */
  memoryLimit?: number;
  /** Also load what a run saved before the first step of its main model, which is otherwise refused. */
  allowUntrained?: boolean;
}

const LOAD_OPTIONS: (keyof LoadOptions)[] = [...SOURCE_OPTIONS, 'inMemory', 'memoryLimit', 'allowUntrained'];

const LARGE_TABLE_BYTES = 256e6;
/** Experts are loaded only if the weights then leave two fifths of the memory for everything else. */
const COMFORTABLE_SHARE = 0.6;

type MemoryOf = (parameters: Parameter[]) => number;

/** Which parameters stay on disk, and the memory that the others need. */
function planMemory(
  model: BltModel,
  memoryOf: MemoryOf,
  memoryLimit: number,
  inMemory?: boolean,
): { onDisk: Parameter[]; needed: number } {
  const all = model.parameters.list();
  const table = all.filter(({ role }) => role === 'hash');
  const experts = all.filter(({ routed }) => routed?.part === 'experts');
  const needs = (onDisk: Parameter[]): number => memoryOf(all) - memoryOf(onDisk);
  const least = [...table, ...experts];
  const choices = memoryOf(table) > LARGE_TABLE_BYTES ? [table] : [[], table];
  const roomy = choices.find((choice) => needs(choice) <= COMFORTABLE_SHARE * memoryLimit);
  const onDisk = inMemory ? [] : inMemory === false ? least : (roomy ?? least);
  return { onDisk, needed: needs(onDisk) };
}

/** @internal What `loadModel` would now leave on disk of a model with float32 weights. */
export function weightsOnDisk(config: BltConfig): ('hash' | 'experts')[] {
  const memoryOf: MemoryOf = (parameters) => parameters.reduce((sum, { size }) => sum + 4 * size, 0);
  const { onDisk } = planMemory(new BltModel(config), memoryOf, availableMemory());
  return [...new Set(onDisk.map(({ role }) => (role === 'hash' ? role : 'experts')))];
}

/** Which parameters of a checkpoint stay on disk. Throws if the others do not fit. */
function leftOnDisk(source: string, { model, parts }: Checkpoint, options: LoadOptions): Parameter[] {
  const { inMemory, memoryLimit = availableMemory() } = options;
  const memoryOf: MemoryOf = (parameters) =>
    parameters.reduce((sum, { name, size }) => sum + size * BYTES_PER_VALUE[dtypeInMemory(parts(name))], 0);
  const { onDisk, needed } = planMemory(model, memoryOf, memoryLimit, inMemory);
  if (needed <= memoryLimit) return onDisk;
  const problem = `its weights need ${formatBytes(needed)} of memory, and ${formatBytes(memoryLimit)} is available`;
  throw new InputError(`${source}: ${problem}. Free some memory, or use a smaller model or a larger machine.`);
}

/** Loads a model from a folder or a Hugging Face Hub name onto the active backend. */
export async function loadModel(source: string, options: LoadOptions = {}): Promise<BltModel> {
  refuseUnknownOptions(options, LOAD_OPTIONS, 'loadModel');
  requireBackend();
  const files = new OpenFiles();
  try {
    const checkpoint = await openModel(source, files, options);
    const onDisk = leftOnDisk(source, checkpoint, options);
    const model = await fillModel(checkpoint, onDisk);
    files.close(onDisk.flatMap(({ name }) => checkpoint.parts(name).map(({ file }) => file)));
    return model;
  } finally {
    files.close();
  }
}

/** The config of a stored model. No weights are read or downloaded. */
export async function readModelConfig(source: string, options: SourceOptions = {}): Promise<BltConfig> {
  // One set of options may serve both this and `loadModel`.
  refuseUnknownOptions(options, LOAD_OPTIONS, 'readModelConfig');
  const files = new OpenFiles();
  try {
    return (await locateLayout(source, files, options)).config;
  } finally {
    files.close();
  }
}
