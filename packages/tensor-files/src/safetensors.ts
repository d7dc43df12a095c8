// The safetensors container: an 8-byte length, a JSON header of that length, then the tensors' bytes.
import { InputError, validate } from '@entropy-moe/core';
import * as z from 'zod/mini';
import { BlockSums, CHECKSUMS_KEY, checkedFile, readChecksums, withChecksums } from './checksums.js';
import { BYTES_PER_VALUE, type Dtype, isDtype } from './dtypes.js';
import { isObject, MAX_JSON_BYTES, readBytes, type StoredFile } from './files.js';

/** @internal */
export interface StoredTensor {
  file: StoredFile;
  name: string;
  dtype: Dtype;
  shape: number[];
  /** Of its first byte in the file. */
  offset: number;
  /** If so, `file` checks what is read of this tensor, and gives nothing else. */
  hasChecksums?: boolean;
  /** For I8, once its companion has been read: the factor of each row along the last axis. */
  scales?: Float32Array;
}

/** @internal The float32 tensor that holds an I8 tensor's scales. */
export const scalesOf = ({
  name,
  shape,
}: Pick<StoredTensor, 'name' | 'shape'>): Pick<StoredTensor, 'name' | 'shape'> => ({
  name: `${name}_scale`,
  shape: shape.slice(0, -1),
});

/** @internal */
export interface TensorToWrite {
  name: string;
  dtype: Dtype;
  shape: number[];
  /** Its bytes, in order. */
  pieces(): AsyncIterable<Uint8Array>;
}

/** @internal */
export const sizeOf = (shape: number[]): number => shape.reduce((a, b) => a * b, 1);

/** @internal */
export const byteLengthOf = ({ dtype, shape }: Pick<StoredTensor, 'dtype' | 'shape'>): number =>
  sizeOf(shape) * BYTES_PER_VALUE[dtype];

const whole = z.int().check(z.nonnegative());
const entrySchema = z.object({ dtype: z.string(), shape: z.array(whole), data_offsets: z.tuple([whole, whole]) });
const metadataSchema = z.nullish(z.record(z.string(), z.string()));

const COPY_AGAIN = 'Copy or download it again.';

async function readHeader(file: StoredFile): Promise<{ header: Record<string, unknown>; dataOffset: number }> {
  const { label, size } = file;
  const start = await readBytes(file, 0, Math.min(size, 64));
  if (new TextDecoder().decode(start).startsWith('version https://git-lfs')) {
    throw new InputError(`${label}: this is a Git LFS pointer, not the weights. Run "git lfs pull" in its folder.`);
  }
  if (size < 10) throw new InputError(`${label}: the file is cut short at ${size} bytes. ${COPY_AGAIN}`);
  const length = Number(new DataView(start.buffer).getBigUint64(0, true));
  if (length > MAX_JSON_BYTES || start[8] !== '{'.charCodeAt(0)) {
    throw new InputError(`${label}: this is not a safetensors file. ${COPY_AGAIN}`);
  }
  if (8 + length > size) throw new InputError(`${label}: the file is cut short inside its header. ${COPY_AGAIN}`);
  const text = new TextDecoder().decode(await readBytes(file, 8, length));
  try {
    const header: unknown = JSON.parse(text);
    if (isObject(header)) return { header, dataOffset: 8 + length };
  } catch {
    // Reported below.
  }
  throw new InputError(`${label}: its safetensors header is not valid JSON. ${COPY_AGAIN}`);
}

/** @internal Reads and checks the header. Afterwards every tensor is known to lie inside the file. */
export async function listTensors(
  file: StoredFile,
): Promise<{ tensors: StoredTensor[]; metadata: Record<string, string> }> {
  const { header, dataOffset } = await readHeader(file);
  const { __metadata__, ...entries } = header;
  const tensors = Object.entries(entries).map(([name, entry]): StoredTensor => {
    const place = `${file.label}: tensor ${name}`;
    const { dtype, shape, data_offsets: range } = validate(entrySchema, entry, place);
    if (!isDtype(dtype)) throw new InputError(`${place} is ${dtype}. Only F32, F16, BF16 and our own I8 can be read.`);
    const tensor = { file, name, dtype, shape, offset: dataOffset + range[0] };
    if (range[1] - range[0] !== byteLengthOf(tensor)) {
      const needs = `${dtype} [${shape.join(', ')}] takes ${byteLengthOf(tensor)}`;
      throw new InputError(`${place} is given ${range[1] - range[0]} bytes, but ${needs}. ${COPY_AGAIN}`);
    }
    return tensor;
  });
  let end = dataOffset;
  for (const tensor of tensors.filter(byteLengthOf).sort((a, b) => a.offset - b.offset)) {
    const place = `${file.label}: tensor ${tensor.name}`;
    if (tensor.offset < end) throw new InputError(`${place} overlaps the one before it. ${COPY_AGAIN}`);
    end = tensor.offset + byteLengthOf(tensor);
    if (end > file.size) {
      throw new InputError(`${place} ends at byte ${end}, but the file is cut short at ${file.size}. ${COPY_AGAIN}`);
    }
  }
  const stored = validate(metadataSchema, __metadata__, `${file.label}: metadata`) ?? {};
  const checksums = readChecksums(stored, file.label);
  const { [CHECKSUMS_KEY]: _, ...metadata } = stored;
  if (!checksums) return { tensors, metadata };
  const checked = (tensor: StoredTensor): StoredTensor => ({
    ...tensor,
    file: checkedFile(file, { ...tensor, length: byteLengthOf(tensor) }, checksums.get(tensor.name)),
    hasChecksums: true,
  });
  return { tensors: tensors.map(checked), metadata };
}

/** The start of a file with these tensors in this order, padded to at least `length` bytes. */
function headerBytes(tensors: TensorToWrite[], metadata: Record<string, string>, length = 0): Uint8Array {
  const header = new Map<string, unknown>([['__metadata__', metadata]]);
  let end = 0;
  for (const tensor of tensors) {
    const { name, dtype, shape } = tensor;
    if (header.has(name)) throw new Error(`Two tensors are named ${name}`);
    header.set(name, { dtype, shape, data_offsets: [end, end + byteLengthOf(tensor)] });
    end += byteLengthOf(tensor);
  }
  const json = new TextEncoder().encode(JSON.stringify(Object.fromEntries(header)));
  const start = new Uint8Array(Math.max(length, 8 + 8 * Math.ceil(json.length / 8))).fill(' '.charCodeAt(0));
  new DataView(start.buffer).setBigUint64(0, BigInt(start.length - 8), true);
  start.set(json, 8);
  return start;
}

/** @internal The bytes of a safetensors file, piece by piece. The header has room for the checksums that `finalHeader` adds. */
export function safetensorsPieces(
  tensors: TensorToWrite[],
  metadata: Record<string, string>,
): AsyncGenerator<Uint8Array> & { finalHeader(): Uint8Array } {
  // Wide types first, so that every tensor is aligned for readers that map the file.
  const ordered = tensors.toSorted((a, b) => BYTES_PER_VALUE[b.dtype] - BYTES_PER_VALUE[a.dtype]);
  const sums = new Map(ordered.map((tensor) => [tensor.name, new BlockSums(byteLengthOf(tensor))]));
  const finalHeader = (): Uint8Array => headerBytes(ordered, withChecksums(metadata, sums));
  async function* pieces(): AsyncGenerator<Uint8Array> {
    yield headerBytes(ordered, metadata, finalHeader().length);
    for (const tensor of ordered) {
      let written = 0;
      for await (const piece of tensor.pieces()) {
        written += piece.length;
        sums.get(tensor.name)?.add(piece);
        yield piece;
      }
      if (written !== byteLengthOf(tensor))
        throw new Error(`The values of ${tensor.name} do not fit [${tensor.shape}]`);
    }
  }
  return Object.assign(pieces(), { finalHeader });
}
