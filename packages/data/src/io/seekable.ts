import { randomUUID } from 'node:crypto';
import { type FileHandle, mkdir, open, unlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '@entropy-moe/core';
import { cacheFolder } from '@entropy-moe/core/node';
import { printable } from '../common/fields.js';
import { CHUNK_BYTES } from '../common/streams.js';
import { type ByteSource, orUnreadable } from './byte-source.js';

/** The copy loses its name before it is written, so that it goes when it is closed, even if the process is killed. */
async function copyToCache({ name, chunks }: ByteSource): Promise<FileHandle> {
  const folder = cacheFolder('unpacked');
  const path = join(folder, randomUUID());
  let file: FileHandle | undefined;
  try {
    await mkdir(folder, { recursive: true });
    file = await open(path, 'wx+', 0o600);
    await unlink(path);
    await writeFile(file, chunks);
    return file;
  } catch (error) {
    await file?.close();
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: it cannot be unpacked in ${printable(`${folder} (${messageOf(error)})`)}. ` +
        'Make room there, or name another folder in ENTROPY_MOE_CACHE.',
    );
  }
}

/** A source's bytes at any offset: its own file, or a copy if it is a pipe or was packed. The caller closes it. */
export async function openSeekable(source: ByteSource): Promise<FileHandle> {
  return source.seekable ? orUnreadable(source.path, (path) => open(path)) : copyToCache(source);
}

export async function readExactly(file: FileHandle, start: number, length: number): Promise<Buffer<ArrayBuffer>> {
  const { bytesRead, buffer } = await file.read(Buffer.allocUnsafeSlow(length), 0, length, start);
  if (bytesRead < length) throw new Error('unexpected end of file');
  return buffer;
}

export async function* readRange(file: FileHandle, start: number, length: number): AsyncGenerator<Buffer> {
  for (let at = 0; at < length; at += CHUNK_BYTES)
    yield readExactly(file, start + at, Math.min(CHUNK_BYTES, length - at));
}
