import { ZSTDDecoder } from 'zstddec/stream';

const decoder = new ZSTDDecoder();
await decoder.init();

/** Unpacks a block whose size is known, as in Parquet and Arrow. */
export function unzstdBlock(packed: Uint8Array, length: number): Uint8Array {
  const bytes = decoder.decode(packed, length);
  if (bytes.length !== length) throw new Error('a zstd block is corrupt');
  return bytes;
}

/** Unpacks any number of frames, in blocks of at most 128 KiB. */
export async function* unzstd(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  // The decoder pulls its input synchronously, at most one chunk a step, so one chunk is always kept waiting.
  let waiting: Buffer | undefined;
  let stepsLeft = 0;
  function* input(): Generator<Buffer> {
    while (waiting) {
      const chunk = waiting;
      waiting = undefined;
      stepsLeft = chunk.length;
      yield chunk;
    }
  }
  const output = decoder.decodeStreaming(input());
  function* drain(until: () => boolean): Generator<Buffer> {
    while (!until()) {
      const { done, value } = output.next();
      if (done) return;
      if (value.length > 0) yield Buffer.from(value.buffer, value.byteOffset, value.length);
      // On bad data the decoder stalls without an error. A sound step that writes nothing reads at least a byte.
      else if (--stepsLeft < 0) throw new Error('corrupt data, or a window above 128 MiB');
    }
  }
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    waiting = chunk;
    yield* drain(() => waiting === undefined);
  }
  yield* drain(() => false);
}
