// Conversions from folder to folder. They hold one tensor at a time, and need no backend.
import { resolve } from 'node:path';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { findSameFile } from '@entropy-moe/core/node';
import type { Parameter } from '@entropy-moe/nn';
import { readValues, scalesOf, storedPieces, type TensorToWrite, valuePieces } from '@entropy-moe/tensor-files';
import { OpenFiles } from '@entropy-moe/tensor-files/node';
import type { BltConfig } from '../../config.js';
import type { Conversion, ReadTensor } from '../../convert.js';
import { countParameters, type ParameterCounts } from '../../count.js';
import { BltModel } from '../../model.js';
import { planPruning } from '../../prune.js';
import { planUpcycling, UPCYCLE_OPTIONS, type UpcycleOptions } from '../../upcycle.js';
import type { Checkpoint } from '../checkpoint.js';
import { dtypeFor, totalBytes, weightToWrite } from '../serialize.js';
import { openModel, SOURCE_OPTIONS, type SourceOptions } from './locate.js';
import { holdsCheckpoint, modelFilesIn, SAVE_OPTIONS, type SaveOptions, writeModel } from './save.js';

/** Without a `dtype`, tensors keep the stored one wherever that loses nothing. */
export interface ConvertOptions extends SourceOptions, SaveOptions {}

const CONVERT_OPTIONS: (keyof ConvertOptions)[] = [...SOURCE_OPTIONS, ...SAVE_OPTIONS];

/** A stored model's config and size. */
export interface StoredModel {
  config: BltConfig;
  parameters: ParameterCounts;
  /** Of all tensors, as stored. */
  bytes: number;
}

/** A stored model before and after it was converted. */
export interface ConversionReport {
  before: StoredModel;
  after: StoredModel;
}

/** What `pruneFiles` has removed. */
export interface PruningReport extends ConversionReport {
  /** Experts are counted over all layers. */
  saved: { experts: number; parameters: number; bytes: number };
}

/** The stored bytes if they have the wanted type, which is their own unless one is given. */
function copied(parameter: Parameter, source: Checkpoint, dtype: ConvertOptions['dtype']): TensorToWrite[] {
  const { name, shape } = parameter;
  const parts = source.parts(name);
  const keepsOwn = !dtype || (parameter.exact && dtype !== 'float32');
  const wanted = keepsOwn ? parts[0].dtype : dtypeFor(parameter, dtype);
  if (parts.some((part) => part.dtype !== wanted)) {
    return weightToWrite(parameter, dtypeFor(parameter, dtype), () => valuePieces(parts));
  }
  const values: TensorToWrite = { name, shape, dtype: wanted, pieces: () => storedPieces(parts) };
  if (wanted !== 'I8') return [values];
  const scales = weightToWrite(scalesOf(parameter), 'F32', async function* () {
    for (const part of parts) yield part.scales as Float32Array;
  });
  return [values, ...scales];
}

/** Upcycling multiplies weights by topK, which bfloat16 takes without rounding only if that is a power of two. */
function expertsFitBfloat16(source: Checkpoint, { moe }: BltConfig): boolean {
  const scaled = source.model.config.moe.router === 'dense' && moe.expertWidth === 'half';
  if (scaled && !Number.isInteger(Math.log2(moe.topK))) return false;
  return source.model.parameters
    .list()
    .filter(({ routed, role }) => routed && role !== 'router')
    .every(({ name }) => source.parts(name)[0].dtype === 'BF16');
}

type Output = Pick<StoredModel, 'config'> & { tensors: TensorToWrite[] };

interface Places {
  from: string;
  to: string;
  /** True if the new model may take the place of its source. */
  inPlace?: boolean;
}

/** Refuses a target whose model files are among those that were opened as the source, by whatever path or link. */
async function checkSourceSurvives({ from, to }: Places, opened: string[]): Promise<void> {
  const shared = findSameFile([from, ...opened], [to, ...(await modelFilesIn(to))]);
  if (shared === undefined) return;
  throw new InputError(
    `Writing to ${to} would lose the original, ${shared}, which is the input. Choose another --out.`,
  );
}

async function rewrite(
  places: Places,
  options: ConvertOptions,
  make: (source: Checkpoint) => Output | Promise<Output>,
): Promise<ConversionReport> {
  const files = new OpenFiles();
  try {
    const source = await openModel(places.from, files, options);
    if (!places.inPlace) await checkSourceSurvives(places, files.paths);
    const { config, tensors } = await make(source);
    await writeModel(places.to, config, tensors, options);
    const { model } = source;
    const stored = model.parameters.list().flatMap((parameter) => copied(parameter, source, undefined));
    return {
      before: { config: model.config, parameters: countParameters(model.config), bytes: totalBytes(stored) },
      after: { config, parameters: countParameters(config), bytes: totalBytes(tensors) },
    };
  } finally {
    files.close();
  }
}

/** Upcycling and pruning make the routed parameters anew, and copy the rest. */
function convertFiles(
  places: Places,
  options: ConvertOptions,
  plan: (config: BltConfig, read: ReadTensor) => Conversion | Promise<Conversion>,
): Promise<ConversionReport> {
  return rewrite(places, options, async (source) => {
    const read: ReadTensor = (name) => readValues(source.parts(name));
    const conversion = await plan(source.model.config, read);
    const { config } = conversion;
    const dtype = options.dtype ?? (expertsFitBfloat16(source, config) ? 'bfloat16' : 'float32');
    const made = (parameter: Parameter): TensorToWrite[] =>
      weightToWrite(parameter, dtypeFor(parameter, dtype), async function* () {
        yield (await conversion.values(parameter, read)) ?? (await read(parameter.name));
      });
    const tensors = new BltModel(config).parameters
      .list()
      .flatMap((parameter) => (parameter.routed ? made(parameter) : copied(parameter, source, options.dtype)));
    return { config, tensors };
  });
}

/**
 * Writes the model in `from` for use, without any training state. The entropy model and the routers are never rounded,
 * so the new model cuts the same patches.
 */
export async function exportModel(from: string, to: string, options: ConvertOptions = {}): Promise<ConversionReport> {
  refuseUnknownOptions(options, CONVERT_OPTIONS, 'exportModel');
  return rewrite({ from, to }, options, (source) => {
    const { config, parameters } = source.model;
    return { config, tensors: parameters.list().flatMap((parameter) => copied(parameter, source, options.dtype)) };
  });
}

/** Writes a sparse model that computes the same function as the dense one in `from`. */
export async function upcycleFiles(
  from: string,
  to: string,
  options: UpcycleOptions & ConvertOptions = {},
): Promise<ConversionReport> {
  refuseUnknownOptions(options, [...UPCYCLE_OPTIONS, ...CONVERT_OPTIONS], 'upcycleFiles');
  return convertFiles({ from, to }, options, (config) => planUpcycling(config, options));
}

const expertCount = ({ moe, global }: BltConfig): number => moe.kept?.flat().length ?? moe.experts * global.layers;

/**
 * Writes the model in `from` without the experts that no input can reach. Its outputs are the same, so `to` may be the
 * same path, unless that would round the weights or end a run.
 */
export async function pruneFiles(from: string, to: string, options: ConvertOptions = {}): Promise<PruningReport> {
  refuseUnknownOptions(options, CONVERT_OPTIONS, 'pruneFiles');
  const losesNothing = (options.dtype ?? 'float32') === 'float32' && !(await holdsCheckpoint(to));
  const inPlace = losesNothing && resolve(from) === resolve(to);
  const { before, after } = await convertFiles({ from, to, inPlace }, options, planPruning);
  const saved = {
    experts: expertCount(before.config) - expertCount(after.config),
    parameters: before.parameters.all - after.parameters.all,
    bytes: before.bytes - after.bytes,
  };
  return { before, after, saved };
}
