import { ZSTDDecoder } from 'zstddec/stream';

// On bad data the decoder stalls without an error. A sound step that writes nothing reads at least a byte, so more
// such steps than there are bytes show a stall.
const STALLED = 'corrupt data, or a window above 128 MiB';

const decoder = new ZSTDDecoder();
await decoder.init();

/** Unpacks a Parquet page, which must fill `output` exactly. */
export function unzstdInto(packed: Uint8Array, output: Uint8Array): void {
  let filled = 0;
  let stepsLeft = packed.length;
  for (const block of decoder.decodeStreaming([packed])) {
    if (block.length === 0 && --stepsLeft < 0) throw new Error(STALLED);
    output.set(block, filled);
    filled += block.length;
  }
  if (filled !== output.length) throw new Error('a zstd block is cut short');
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
      else if (--stepsLeft < 0) throw new Error(STALLED);
    }
  }
  for await (const chunk of chunks) {
    if (chunk.length === 0) continue;
    waiting = chunk;
    yield* drain(() => waiting === undefined);
  }
  yield* drain(() => false);
}
