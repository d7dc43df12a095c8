// From a model to the files of its folder, as streams of bytes.
import { InputError, validate } from '@entropy-moe/core';
import type { Parameter } from '@entropy-moe/nn';
import {
  allFinite,
  byteLengthOf,
  bytesOf,
  CONFIG_FILE,
  type Dtype,
  type FileToWrite,
  INDEX_FILE,
  narrow,
  pieceOf,
  quantize,
  rowScales,
  safetensorsPieces,
  scalesOf,
  type TensorToWrite,
  WEIGHTS_FILE,
} from '@entropy-moe/tensor-files';
import * as z from 'zod/mini';
import { type BltConfig, validateConfig } from '../config.js';
import type { BltModel } from '../model.js';
import { huggingFaceSettings } from './hugging-face.js';

/** How a model's weights are stored. */
export interface SerializeOptions {
  /**
   * bfloat16 rounds the weights to half the size, and int8 to a little over a quarter. The entropy model and the
   * routers are never rounded.
   */
  dtype?: 'float32' | 'bfloat16' | 'int8';
  /** The names of parameters that are not being trained. They stay bfloat16 if they came so, and get shards of their own. */
  frozen?: string[];
  /** A larger model is split into shards, though no tensor is. 5 GB unless given. */
  maxShardBytes?: number;
}

export const SERIALIZE_OPTIONS: (keyof SerializeOptions)[] = ['dtype', 'frozen', 'maxShardBytes'];

type WrittenDtype = Exclude<Dtype, 'F16'>;

const NARROWEST_FIRST = { I8: 'int8', BF16: 'bfloat16', F16: 'float16', F32: 'float32' };

const optionsSchema = z.object({
  dtype: z.optional(z.enum(['float32', 'bfloat16', 'int8'])),
  frozen: z._default(z.array(z.string()), []),
  untrained: z._default(z.boolean(), false),
  maxShardBytes: z._default(z.number().check(z.positive()), 5e9),
});

/** The entropy model and the routers are `exact`: they are small, and rounding them would move patches and routes. */
export function dtypeFor({ shape, exact }: Parameter, dtype: SerializeOptions['dtype']): WrittenDtype {
  if (exact) return 'F32';
  if (dtype === 'int8') return shape.length < 2 ? 'F32' : 'I8';
  return dtype === 'bfloat16' ? 'BF16' : 'F32';
}

/** One weight as the file holds it: an I8 tensor comes with its scales. `values` yields whole rows. */
export function weightToWrite(
  { name, shape }: Pick<Parameter, 'name' | 'shape'>,
  dtype: WrittenDtype,
  values: () => AsyncIterable<Float32Array>,
): TensorToWrite[] {
  async function* pieces(store: (some: Float32Array) => Uint8Array, as: Dtype): AsyncGenerator<Uint8Array> {
    const piece = pieceOf(shape);
    for await (const some of values()) {
      for (let at = 0; at < some.length; at += piece) {
        const bytes = store(some.subarray(at, at + piece));
        if (!allFinite(bytes, as)) throw new InputError(`Not saved: tensor ${name} holds NaN or infinite values.`);
        yield bytes;
      }
    }
  }
  if (dtype !== 'I8') return [{ name, shape, dtype, pieces: () => pieces((some) => narrow(some, dtype), dtype) }];
  const scales = (some: Float32Array): Float32Array => rowScales(some, shape[shape.length - 1]);
  return [
    { name, shape, dtype, pieces: () => pieces((some) => bytesOf(quantize(some, scales(some))), dtype) },
    { ...scalesOf({ name, shape }), dtype: 'F32', pieces: () => pieces((some) => bytesOf(scales(some)), 'F32') },
  ];
}

export function tensorsToWrite(model: BltModel, { dtype, frozen = [] }: SerializeOptions): TensorToWrite[] {
  return model.parameters.list().flatMap((parameter) => {
    const own = parameter.cameAsBfloat16 && frozen.includes(parameter.name) ? 'BF16' : dtypeFor(parameter, dtype);
    return weightToWrite(parameter, own, () => parameter.pieces());
  });
}

export const totalBytes = (tensors: Pick<TensorToWrite, 'dtype' | 'shape'>[]): number =>
  tensors.reduce((sum, tensor) => sum + byteLengthOf(tensor), 0);

function intoShards(tensors: TensorToWrite[], maxBytes: number): TensorToWrite[][] {
  const shards: TensorToWrite[][] = [];
  let room = 0;
  for (const tensor of tensors) {
    if (byteLengthOf(tensor) > room) {
      shards.push([]);
      room = maxBytes;
    }
    shards[shards.length - 1].push(tensor);
    room -= byteLengthOf(tensor);
  }
  return shards;
}

function jsonFile(name: string, value: unknown): FileToWrite {
  return { name, pieces: [new TextEncoder().encode(`${JSON.stringify(value, null, 2)}\n`)] };
}

export interface ModelFileToWrite extends FileToWrite {
  /** Set for a shard that holds only frozen tensors, to their size. */
  frozenBytes?: number;
}

/** The files of a model folder. No tensor is read until its file's pieces are. */
export function modelFiles(
  config: BltConfig,
  tensors: TensorToWrite[],
  options: SerializeOptions & { untrained?: boolean },
): ModelFileToWrite[] {
  const { maxShardBytes, frozen, untrained } = validate(optionsSchema, options, 'Save options');
  const isFrozen = ({ name }: TensorToWrite): boolean => frozen.includes(name);
  const kinds =
    totalBytes(tensors) > maxShardBytes
      ? [tensors.filter(isFrozen), tensors.filter((tensor) => !isFrozen(tensor))]
      : [tensors];
  const shards = kinds.flatMap((kind) => intoShards(kind, maxShardBytes));
  const digits = (n: number): string => String(n).padStart(5, '0');
  const nameOf = (n: number): string =>
    shards.length === 1 ? WEIGHTS_FILE : `model-${digits(n + 1)}-of-${digits(shards.length)}.safetensors`;
  const index = {
    metadata: { total_size: totalBytes(tensors) },
    weight_map: Object.fromEntries(shards.flatMap((shard, n) => shard.map(({ name }) => [name, nameOf(n)]))),
  };
  const [[, dtype]] = Object.entries(NARROWEST_FIRST).filter(([stored]) =>
    tensors.some(({ dtype }) => dtype === stored),
  );
  return [
    ...shards.map((shard, n) => ({
      name: nameOf(n),
      pieces: safetensorsPieces(shard, { format: 'pt' }),
      ...(shard.every(isFrozen) && { frozenBytes: totalBytes(shard) }),
    })),
    ...(shards.length > 1 ? [jsonFile(INDEX_FILE, index)] : []),
    jsonFile(CONFIG_FILE, huggingFaceSettings(validateConfig(config), dtype, untrained)),
  ];
}
