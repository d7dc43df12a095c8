// Plain safetensors files, such as an optimiser's state.
import { rename, rm } from 'node:fs/promises';
import { InputError } from '@entropy-moe/core';
import { listTensors, readValues, rowReader, safetensorsPieces, verifyChecksums } from '@entropy-moe/tensor-files';
import { DiskFile, writeDurably } from '@entropy-moe/tensor-files/node';
import { weightToWrite } from '../serialize.js';

/** A tensor whose values are fetched when they are needed. A `Parameter` is one. */
export interface LazyTensor {
  name: string;
  shape: number[];
  read(): Promise<Float32Array>;
  /** The same values, some rows at a time. */
  pieces?(): AsyncIterable<Float32Array>;
  /** The given slices along the first axis, one after another. */
  readRows?(rows: Int32Array): Float32Array;
}

/** An open safetensors file, whose tensors are read on demand. */
export interface SafetensorsFile {
  metadata: Record<string, string>;
  tensors: Map<string, LazyTensor>;
  /** The values of a tensor. It is an `InputError` if it is missing, not finite, or not of the shape given. */
  read(name: string, shape?: number[]): Promise<Float32Array>;
  /** Reads the whole file against its checksums, if it has any. `read` and `readRows` check only what they give. */
  verify(): Promise<void>;
  close(): void;
}

/** Writes float32 tensors one at a time, and then puts the file in place of any earlier one. */
export async function writeSafetensors(
  path: string,
  tensors: Iterable<LazyTensor>,
  metadata: Record<string, string> = {},
): Promise<void> {
  const toWrite = [...tensors].flatMap((tensor) =>
    weightToWrite(tensor, 'F32', async function* () {
      yield* tensor.pieces?.() ?? [await tensor.read()];
    }),
  );
  const partial = `${path}.partial`;
  try {
    await writeDurably(partial, safetensorsPieces(toWrite, metadata));
    await rename(partial, path);
  } finally {
    await rm(partial, { force: true });
  }
}

/** Reads a file's header; tensors are read on request. Close it when done. */
export async function openSafetensors(path: string): Promise<SafetensorsFile> {
  const file = new DiskFile(path);
  const { tensors: stored, metadata } = await listTensors(file).catch((error: unknown) => {
    file.close();
    throw error;
  });
  const tensors = new Map(
    stored.map((tensor) => [
      tensor.name,
      { name: tensor.name, shape: tensor.shape, read: () => readValues([tensor]), readRows: rowReader([tensor]) },
    ]),
  );
  return {
    metadata,
    tensors,
    async read(name, shape) {
      const tensor = tensors.get(name);
      if (!tensor) throw new InputError(`${path}: tensor ${name} is missing.`);
      if (!shape || String(shape) === String(tensor.shape)) return tensor.read();
      throw new InputError(
        `${path}: tensor ${name} has shape [${tensor.shape.join(', ')}], not [${shape.join(', ')}].`,
      );
    },
    verify: () => verifyChecksums(stored),
    close: () => file.close(),
  };
}
