// The library's own stream unpacks all that it is given at once, and a kilobyte of bzip2 can hold a gigabyte.
// So its decoder is called here a block at a time.
import bitReader, { type BitReader } from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';

/** The decoder cannot wait for input, so it starts on a block only when this much, the largest possible, has come. */
const LOOKAHEAD_BYTES = 2_400_000;
const MAX_BLOCK_SYMBOLS = 900_000;
const OUTPUT_BYTES = 2 ** 16;

/** Gives the block's bytes and the stream's checksum so far, which is null at the end of the stream. */
function readBlock(bits: BitReader, work: Int32Array, before: number): { output: Buffer[]; checksum: number | null } {
  const output: Buffer[] = [];
  let chunk = Buffer.allocUnsafe(OUTPUT_BYTES);
  let filled = 0;
  function write(byte: number): void {
    if (filled === OUTPUT_BYTES) {
      output.push(chunk);
      chunk = Buffer.allocUnsafe(OUTPUT_BYTES);
      filled = 0;
    }
    chunk[filled++] = byte;
  }
  const checksum = bzip2.decompress(bits, write, work, work.length, before);
  if (filled > 0) output.push(chunk.subarray(0, filled));
  return { output, checksum };
}

/** Unpacks any number of bzip2 streams. */
export async function* unbzip2(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const waiting: Buffer[] = [];
  const work = new Int32Array(MAX_BLOCK_SYMBOLS);
  const cutShort = new Error('unexpected end of file');
  let received = 0;
  let bits: BitReader | undefined;
  let checksum: number | null = null;
  function nextChunk(): Buffer {
    const chunk = waiting.shift();
    if (!chunk) throw cutShort;
    return chunk;
  }
  function* drain(leaving: number): Generator<Buffer> {
    bits ??= bitReader(nextChunk);
    while (received - bits.bytesRead > leaving) {
      let output: Buffer[];
      try {
        if (checksum === null) bzip2.header(bits);
        ({ output, checksum } = readBlock(bits, work, checksum ?? 0));
      } catch (error) {
        // The decoder's own messages would tell a user nothing.
        throw error === cutShort ? error : new Error('corrupt data');
      }
      yield* output;
    }
  }
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    waiting.push(chunk);
    received += chunk.length;
    yield* drain(LOOKAHEAD_BYTES);
  }
  yield* drain(0);
  if (checksum !== null) throw cutShort;
}
