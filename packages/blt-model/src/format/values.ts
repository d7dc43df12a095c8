// Reads the values of stored tensors. One weight may be stored as several parts, stacked along the first axis.
import { InputError } from '@entropy-moe/core';
import { allFinite, BYTES_PER_VALUE, bytesOf, widen } from './dtypes.js';
import { readBytes } from './files.js';
import { byteLengthOf, type StoredTensor, sizeOf } from './safetensors.js';

/** Values handled at once when a tensor is streamed. */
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

function decodeInPlace(tensor: StoredTensor, target: Float32Array): void {
  const bytes = landing(tensor, target);
  checkFinite(bytes, tensor);
  if (tensor.dtype !== 'F32') widen(bytes, tensor.dtype, target);
}

async function readInto(target: Float32Array, tensor: StoredTensor, first: number): Promise<Float32Array> {
  await tensor.file.read(landing(tensor, target), tensor.offset + first * BYTES_PER_VALUE[tensor.dtype]);
  decodeInPlace(tensor, target);
  return target;
}

export async function readValues(parts: StoredTensor[]): Promise<Float32Array> {
  const values = new Float32Array(parts.reduce((sum, { shape }) => sum + sizeOf(shape), 0));
  let start = 0;
  for (const part of parts) {
    const size = sizeOf(part.shape);
    for (let at = 0; at < size; at += PIECE) {
      await readInto(values.subarray(start + at, start + Math.min(size, at + PIECE)), part, at);
    }
    start += size;
  }
  return values;
}

export async function* valuePieces(parts: StoredTensor[]): AsyncGenerator<Float32Array> {
  for (const part of parts) {
    const size = sizeOf(part.shape);
    for (let at = 0; at < size; at += PIECE) yield readInto(new Float32Array(Math.min(PIECE, size - at)), part, at);
  }
}

/** The bytes as they are stored. */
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

/** A `Parameter.readRows` over parts of equal shape. Each run of neighbouring rows takes one read. */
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
      decodeInPlace(part, target);
    }
    return values;
  };
}
