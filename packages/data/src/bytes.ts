import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '@entropy-moe/core';
import { printable } from './fields.js';
import { peek } from './streams.js';

const CHUNK_BYTES = 2 ** 16;
const HEAD_BYTES = 8192;
const MAX_PACKING_LAYERS = 3;

/** An open file or pipe, after unpacking. */
export interface ByteSource {
  /** What messages call it. */
  name: string;
  /** Set if the bytes are those of a regular file, which can be read again at any offset. */
  seekablePath?: string;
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

export function unreadable(path: string, error: unknown): InputError {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? `it cannot be read (${messageOf(error)}).`;
  return new InputError(`${nameOf(path)}: ${reason}`);
}

/** The bytes of a file, a pipe or standard input, as they are. */
export async function* rawChunks(path: string): AsyncGenerator<Buffer> {
  try {
    yield* isStandardInput(path) ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw unreadable(path, error);
  }
}

function packingOf(head: Buffer): 'gzip' | 'zstd' | undefined {
  if (head[0] === 0x1f && head[1] === 0x8b) return 'gzip';
  const magic = head.length < 4 ? 0 : head.readUInt32LE(0);
  const isSkippableFrame = magic >>> 4 === 0x184d2a5;
  return magic === 0xfd2fb528 || isSkippableFrame ? 'zstd' : undefined;
}

async function* unpack(chunks: AsyncIterable<Buffer>, packing: 'gzip' | 'zstd', name: string): AsyncGenerator<Buffer> {
  try {
    if (packing === 'zstd') yield* (await import('./zstd.js')).unzstd(chunks);
    // An error in any stage destroys the last one, and so surfaces here and not in the callback.
    else
      yield* pipeline(Readable.from(chunks, { objectMode: false }), createGunzip({ chunkSize: CHUNK_BYTES }), () => {});
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: the ${packing} data is cut short or damaged (${messageOf(error)}). Download or compress it again.`,
    );
  }
}

/** Opens a path and unpacks it if its first bytes say so, whatever its name. The caller closes it. */
export async function openBytes(path: string): Promise<ByteSource> {
  const name = nameOf(path);
  const raw = rawChunks(path);
  const close = async (): Promise<void> => void (await raw.return(undefined));
  try {
    let chunks: AsyncIterable<Buffer> = raw;
    for (let layers = 0; ; layers++) {
      const { start, all } = await peek(chunks, HEAD_BYTES);
      const head = Buffer.concat(start).subarray(0, HEAD_BYTES);
      const packing = packingOf(head);
      if (!packing || layers === MAX_PACKING_LAYERS) {
        const seekable = layers === 0 && !isStandardInput(path) && (await stat(path)).isFile();
        return { name, seekablePath: seekable ? path : undefined, head, chunks: all, close };
      }
      chunks = unpack(all, packing, name);
    }
  } catch (error) {
    await close();
    throw error;
  }
}
