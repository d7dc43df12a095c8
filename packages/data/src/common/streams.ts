import { setTimeout as sleep } from 'node:timers/promises';

export const CHUNK_BYTES = 2 ** 16;

/** A stream whose start has been looked at. `all` still gives everything, the start included. */
export interface Peeked<T> {
  start: T[];
  all: AsyncIterable<T>;
}

/** A writer that is silent for this long after a line may be waiting for a reply. */
const PAUSE_MS = 25;

/**
 * Reads ahead until the chunks' lengths add up to `length` or the stream ends. For a reader that answers `lineByLine`, it
 * also stops at a pause after a line, and keeps a failure back until what came before it has been read.
 */
export async function peek<T extends ArrayLike<unknown>>(
  chunks: AsyncIterable<T>,
  length: number,
  lineByLine = false,
): Promise<Peeked<T>> {
  const iterator = chunks[Symbol.asyncIterator]();
  const start: T[] = [];
  let unread: Promise<IteratorResult<T>> | undefined;
  for (let seen = 0; seen < length; ) {
    const chunk = lineByLine ? start.at(-1) : undefined;
    const last = chunk?.[chunk.length - 1];
    const reading = iterator.next();
    const pause = last === '\n' || last === 0x0a ? [sleep(PAUSE_MS, undefined, { ref: false })] : [];
    const next = await Promise.race([last === undefined ? reading : reading.catch(() => undefined), ...pause]);
    if (!next) unread = reading;
    if (!next || next.done) break;
    start.push(next.value);
    seen += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    yield* start;
    const next = await unread;
    if (next?.done) return;
    if (next) yield next.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { start, all: all() };
}

/** The same chunks, with `count` told the length of each before it is passed on. */
export async function* counted(chunks: AsyncIterable<Buffer>, count: (bytes: number) => void): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}
