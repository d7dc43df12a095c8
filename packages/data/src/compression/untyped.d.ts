// The parts of unbzip2-stream that bzip2.ts uses. They are internal, so the package's version is pinned.
declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export interface BitReader {
    (count: number): number;
    bytesRead: number;
  }
  export default function bitReader(nextChunk: () => Uint8Array): BitReader;
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  import type { BitReader } from 'unbzip2-stream/lib/bit_iterator.js';

  const bzip2: {
    /** Reads the start of a stream, and gives its block size in units of 100,000 bytes. */
    header(bits: BitReader): number;
    /** Reads one block, and gives the stream's checksum so far, or null at the stream's end. */
    decompress(
      bits: BitReader,
      write: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
