export const CHUNK_BYTES = 2 ** 16;

/** A stream whose start has been looked at. `all` still gives everything, the start included. */
export interface Peeked<T> {
  start: T[];
  all: AsyncIterable<T>;
}

/** Reads ahead until the chunks' lengths add up to `length` or the stream ends. */
export async function peek<T extends { length: number }>(chunks: AsyncIterable<T>, length: number): Promise<Peeked<T>> {
  const iterator = chunks[Symbol.asyncIterator]();
  const start: T[] = [];
  for (let seen = 0; seen < length; ) {
    const next = await iterator.next();
    if (next.done) break;
    start.push(next.value);
    seen += next.value.length;
  }
  async function* all(): AsyncGenerator<T> {
    yield* start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { start, all: all() };
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Whether the text stops between the two halves of a surrogate pair. */
export const endsInHighSurrogate = (text: string): boolean => (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;

/** The same chunks, with `count` told the length of each before it is passed on. */
export async function* counted(chunks: AsyncIterable<Buffer>, count: (bytes: number) => void): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}
