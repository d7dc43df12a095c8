// Compressed streams: which one some bytes are, how to unpack it, and how far it may expand.
import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip, createInflateRaw } from 'node:zlib';
import { InputError } from '@entropy-moe/core';
import { LIMITS, MIB } from '../common/limits.js';
import { CHUNK_BYTES } from '../common/streams.js';
import { damaged } from './errors.js';

export type Compression = 'gzip' | 'zstd' | 'bzip2' | 'xz' | 'deflate';

const SIGNATURES: [RegExp, Compression][] = [
  [/^1f8b/, 'gzip'],
  // A frame, or a skippable one.
  [/^(28b52ffd|5.2a4d18)/, 'zstd'],
  // The block size, then a block or the end of an empty stream.
  [/^425a683[1-9](314159265359|177245385090)/, 'bzip2'],
  [/^fd377a585a00/, 'xz'],
];

export function compressionOf(head: Buffer): Compression | undefined {
  const hex = head.toString('hex', 0, 10);
  return SIGNATURES.find(([signature]) => signature.test(hex))?.[1];
}

type Chunks = AsyncIterable<Buffer>;

/** An error in any stage destroys the last one, and so surfaces to the reader and not in the callback. */
const through = (chunks: Chunks, stage: Transform): Chunks =>
  pipeline(Readable.from(chunks, { objectMode: false }), stage, () => {});

const DECOMPRESSORS: Record<Compression, (chunks: Chunks) => Promise<Chunks>> = {
  gzip: async (chunks) => through(chunks, createGunzip({ chunkSize: CHUNK_BYTES })),
  deflate: async (chunks) => through(chunks, createInflateRaw({ chunkSize: CHUNK_BYTES })),
  zstd: async (chunks) => (await import('./zstd.js')).unzstd(chunks),
  bzip2: async (chunks) => (await import('./bzip2.js')).unbzip2(chunks),
  xz: async (chunks) => (await import('./xz.js')).unxz(chunks),
};

export async function* unpack(chunks: Chunks, compression: Compression, name: string): AsyncGenerator<Buffer> {
  try {
    yield* await DECOMPRESSORS[compression](chunks);
  } catch (error) {
    throw damaged(name, compression, error);
  }
}

/** Counts what one file unpacks to, over all its layers and members, and stops it at the limit. */
export class UnpackBudget {
  /** The size of the file; of a pipe, what has been read of it. */
  packedBytes = 0;
  private unpackedBytes = 0;

  constructor(
    private readonly name: string,
    private readonly maxUnpackedBytes?: number,
  ) {}

  spend(bytes: number): void {
    this.unpackedBytes += bytes;
    const limit = this.maxUnpackedBytes ?? Math.max(LIMITS.unpacked, LIMITS.unpackedRatio * this.packedBytes);
    if (this.unpackedBytes <= limit) return;
    const [amount, unit] = limit < MIB ? [limit, 'bytes'] : [limit / MIB, 'MiB'];
    throw new InputError(
      `${this.name}: it unpacks to more than the limit of ${Math.floor(amount).toLocaleString('en-US')} ${unit}. ` +
        'If you trust the file, raise the limit with --max-unpacked SIZE (in the library, maxUnpackedBytes).',
    );
  }
}
