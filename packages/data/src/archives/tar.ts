import type { FileHandle } from 'node:fs/promises';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import tar from 'tar-stream';
import { readRange } from '../io/seekable.js';
import type { Member } from './member.js';

const HEADER_BYTES = 512;

/** The members of an unpacked tar file, folders aside. */
export async function* listMembers(file: FileHandle): AsyncGenerator<Member> {
  const members: Member[] = [];
  const parser = tar.extract();
  parser.on('entry', ({ name, type, size }, content, next) => {
    const start = content.offset + HEADER_BYTES;
    const isFile = type === 'file' || type === 'contiguous-file';
    const read = (): AsyncGenerator<Buffer> => readRange(file, start, size);
    if (type !== 'directory') members.push({ name, unpackedBytes: 0, read: isFile ? read : undefined });
    // The parser reports the same error.
    content.on('error', () => {});
    content.on('end', next).resume();
  });
  await pipeline(readRange(file, 0, (await file.stat()).size), parser as unknown as Writable);
  yield* members;
}
