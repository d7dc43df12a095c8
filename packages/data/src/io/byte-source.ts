import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError, messageOf } from '@entropy-moe/core';
import { printable } from '../common/fields.js';
import { CHUNK_BYTES, counted, peek } from '../common/streams.js';
import { compressionOf, UnpackBudget, unpack } from '../compression/decompress.js';

const HEAD_BYTES = 8192;
const MAX_COMPRESSION_LAYERS = 3;

/** Where some bytes come from. */
interface Origin {
  /** In an archive, the archive's path and then the member's. */
  path: string;
  /** Whether they are those of a regular file at `path`, which can be read again at any offset. */
  seekable: boolean;
  /** Shared by a file and all that is unpacked from it. */
  budget: UnpackBudget;
}

/** An open file, pipe or member of an archive, after unpacking. */
export interface ByteSource extends Origin {
  /** What messages call it. */
  name: string;
  /** The first few thousand bytes. */
  head: Buffer;
  chunks: AsyncIterable<Buffer>;
  close(): Promise<void>;
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'there is no such file or folder. Check the path.',
  EACCES: 'permission to read it was denied. Check its owner and mode.',
  EISDIR: 'this is a folder. Name a file in it.',
};

export const isStandardInput = (path: string): boolean => path === '-' || path === '/dev/stdin';

export const nameOf = (path: string): string => (isStandardInput(path) ? 'standard input' : printable(path));

function unreadable(path: string, error: unknown): InputError {
  const reason =
    REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? `it cannot be read (${printable(messageOf(error))}).`;
  return new InputError(`${nameOf(path)}: ${reason}`);
}

/** Does something with a path, and explains a failure to the user. */
export function orUnreadable<T>(path: string, action: (path: string) => Promise<T>): Promise<T> {
  return action(path).catch((error: unknown) => Promise.reject(unreadable(path, error)));
}

/** The bytes of a file, a pipe or standard input, as they are. */
export async function* rawChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* isStandardInput(path) ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Unpacks bytes for as long as their start says so, whatever their name. The caller closes the result. */
export async function unpackLayers(
  raw: AsyncGenerator<Buffer>,
  origin: Origin,
  lineByLine = false,
): Promise<ByteSource> {
  const name = nameOf(origin.path);
  const layers = [raw];
  async function close(): Promise<void> {
    for (const layer of layers) await layer.return(undefined);
  }
  try {
    for (;;) {
      const { start, all } = await peek(layers[layers.length - 1], HEAD_BYTES, lineByLine);
      const head = Buffer.concat(start).subarray(0, HEAD_BYTES);
      const compression = compressionOf(head);
      if (!compression || layers.length > MAX_COMPRESSION_LAYERS) {
        return { ...origin, name, seekable: origin.seekable && layers.length === 1, head, chunks: all, close };
      }
      layers.push(counted(unpack(all, compression, name), (bytes) => origin.budget.spend(bytes)));
    }
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a file, a pipe or standard input, and unpacks it. The caller closes it. */
export async function openBytes(path: string, maxUnpackedBytes?: number, lineByLine = false): Promise<ByteSource> {
  const stats = isStandardInput(path) ? undefined : await orUnreadable(path, () => stat(path));
  const size = stats?.isFile() ? stats.size : undefined;
  const budget = new UnpackBudget(nameOf(path), maxUnpackedBytes);
  budget.packedBytes = size ?? 0;
  const raw = counted(rawChunks(path), (bytes) => {
    if (size === undefined) budget.packedBytes += bytes;
  });
  return unpackLayers(raw, { path, seekable: size !== undefined, budget }, lineByLine);
}
