// Reads the values of stored tensors. One weight may be stored as several parts, stacked along the first axis.
import { InputError } from '@entropy-moe/core';
import { keepsWeightsNarrow, type StoredWeights, widenWeights } from '@entropy-moe/tensor/lean';
import { allFinite, BYTES_PER_VALUE, bytesOf, widen } from './dtypes.js';
import { readBytes } from './files.js';
import { byteLengthOf, type StoredTensor, sizeOf } from './safetensors.js';

/** @internal Values handled at once when a tensor is streamed. */
export const PIECE = 1 << 22;

function checkFinite(bytes: Uint8Array, { file, name, dtype }: StoredTensor): void {
  if (allFinite(bytes, dtype)) return;
  const cause = 'The file is damaged, or comes from a run that diverged: use another copy or an earlier checkpoint.';
  throw new InputError(`${file.label}: tensor ${name} holds NaN or infinite values. ${cause}`);
}

/** Where the stored form of `target` is put, so that it can be widened in place. */
function landing({ dtype }: StoredTensor, target: Float32Array): Uint8Array {
  return bytesOf(target).subarray(target.length * (4 - BYTES_PER_VALUE[dtype]));
}

/** `first` is the place of `target` in the tensor, and for I8 the start of a row. */
function decodeInPlace(tensor: StoredTensor, target: Float32Array, first: number): void {
  const bytes = landing(tensor, target);
  const { dtype, shape, scales, file, name } = tensor;
  checkFinite(bytes, tensor);
  if (dtype === 'F16' || dtype === 'BF16') widen(bytes, dtype, target);
  if (dtype !== 'I8') return;
  if (!scales) throw new InputError(`${file.label}: tensor ${name} is I8, which only a model's weights may be.`);
  const width = shape[shape.length - 1];
  const values = new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  target.set(
    widenWeights({ dtype: 'int8', values, scales: scales.subarray(first / width, (first + target.length) / width) }),
  );
}

async function readInto(target: Float32Array, tensor: StoredTensor, first: number): Promise<Float32Array> {
  await tensor.file.read(landing(tensor, target), tensor.offset + first * BYTES_PER_VALUE[tensor.dtype]);
  decodeInPlace(tensor, target, first);
  return target;
}

/** @internal About `PIECE` values, in whole rows along the last axis. */
export function pieceOf(shape: number[]): number {
  const width = shape.length > 1 ? Math.max(1, shape[shape.length - 1]) : 1;
  return Math.ceil(PIECE / width) * width;
}

const totalSize = (parts: StoredTensor[]): number => parts.reduce((sum, { shape }) => sum + sizeOf(shape), 0);

/** @internal */
export async function readValues(parts: StoredTensor[]): Promise<Float32Array> {
  const values = new Float32Array(totalSize(parts));
  let start = 0;
  for (const part of parts) {
    const [size, piece] = [sizeOf(part.shape), pieceOf(part.shape)];
    for (let at = 0; at < size; at += piece) {
      await readInto(values.subarray(start + at, start + Math.min(size, at + piece)), part, at);
    }
    start += size;
  }
  return values;
}

/** @internal The form in which a weight is handed to a backend. Kernels read only matrices in a narrow one. */
export function dtypeInMemory(parts: StoredTensor[]): 'F32' | 'BF16' | 'I8' {
  const [{ dtype, shape }] = parts;
  const narrow = keepsWeightsNarrow() && shape.length > 1 && parts.every((part) => part.dtype === dtype);
  return narrow && (dtype === 'BF16' || (dtype === 'I8' && parts.length === 1)) ? dtype : 'F32';
}

/** @internal */
export async function readWeights(parts: StoredTensor[]): Promise<StoredWeights> {
  const dtype = dtypeInMemory(parts);
  if (dtype === 'F32') return { dtype: 'float32', values: await readValues(parts) };
  const bytes = new Uint8Array(totalSize(parts) * BYTES_PER_VALUE[dtype]);
  let start = 0;
  for (const part of parts) {
    const own = bytes.subarray(start, start + byteLengthOf(part));
    await part.file.read(own, part.offset);
    checkFinite(own, part);
    start += own.length;
  }
  if (dtype === 'BF16') return { dtype: 'bfloat16', values: new Uint16Array(bytes.buffer) };
  return { dtype: 'int8', values: new Int8Array(bytes.buffer), scales: parts[0].scales as Float32Array };
}

/** @internal */
export async function* valuePieces(parts: StoredTensor[]): AsyncGenerator<Float32Array> {
  for (const part of parts) {
    const [size, piece] = [sizeOf(part.shape), pieceOf(part.shape)];
    for (let at = 0; at < size; at += piece) yield readInto(new Float32Array(Math.min(piece, size - at)), part, at);
  }
}

/** @internal The bytes as they are stored. */
export async function* storedPieces(parts: StoredTensor[]): AsyncGenerator<Uint8Array> {
  for (const part of parts) {
    const length = byteLengthOf(part);
    for (let at = 0; at < length; at += 4 * PIECE) {
      const bytes = await readBytes(part.file, part.offset + at, Math.min(4 * PIECE, length - at));
      checkFinite(bytes, part);
      yield bytes;
    }
  }
}

/** @internal Reads all of the tensors that have checksums, so that any damage shows now and not when they are used. */
export async function verifyChecksums(tensors: StoredTensor[]): Promise<void> {
  const spare = new Uint8Array(PIECE);
  for (const tensor of tensors.filter(({ hasChecksums }) => hasChecksums)) {
    const length = byteLengthOf(tensor);
    for (let at = 0; at < length; at += PIECE)
      await tensor.file.read(spare.subarray(0, length - at), tensor.offset + at);
  }
}

/** @internal A `Parameter.readRows` over parts of equal shape. Each run of neighbouring rows takes one read. */
export function rowReader(parts: StoredTensor[]): (rows: Int32Array) => Float32Array {
  const [rowsPerPart, ...rowShape] = parts[0].shape;
  const width = sizeOf(rowShape);
  return (rows) => {
    const values = new Float32Array(rows.length * width);
    for (let from = 0, to = 1; from < rows.length; from = to++) {
      const part = parts[Math.floor(rows[from] / rowsPerPart)];
      if (!part?.file.readSync) throw new Error(`Row ${rows[from]} of ${parts[0].name} cannot be read`);
      const continues = (): boolean => rows[to] === rows[to - 1] + 1 && rows[to] % rowsPerPart > 0;
      while (continues() && (to - from) * width < PIECE) to++;
      const target = values.subarray(from * width, to * width);
      const first = (rows[from] % rowsPerPart) * width;
      part.file.readSync(landing(part, target), part.offset + first * BYTES_PER_VALUE[part.dtype]);
      decodeInPlace(part, target, first);
    }
    return values;
  };
}

/** @internal The `Parameter.stack` of a tensor that is stored in one part. */
export function pagedStack([tensor]: StoredTensor[]): {
  read(slices: Int32Array): StoredWeights;
  prefetch(slices: Int32Array): void;
} {
  const { file, offset, shape } = tensor;
  const length = byteLengthOf(tensor) / shape[0];
  const widened = rowReader([tensor]);
  return {
    read(slices) {
      // Widening in JavaScript would take several times as long as reading.
      if (dtypeInMemory([tensor]) !== 'BF16' || !file.readSync) return { dtype: 'float32', values: widened(slices) };
      const bytes = new Uint8Array(slices.length * length);
      for (const [n, slice] of slices.entries())
        file.readSync(bytes.subarray(n * length, (n + 1) * length), offset + slice * length);
      checkFinite(bytes, tensor);
      return { dtype: 'bfloat16', values: new Uint16Array(bytes.buffer) };
    },
    prefetch(slices) {
      for (const slice of slices) file.prefetch?.(offset + slice * length, length);
    },
  };
}
