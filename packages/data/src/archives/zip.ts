import { isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import crc32 from 'crc-32';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { type Compression, unpack } from '../compression/decompress.js';
import { damaged } from '../compression/errors.js';
import { BinaryFileError } from '../io/decode.js';
import { readRange } from '../io/seekable.js';
import type { Member } from './member.js';

const STORED = 0;
const METHODS: Record<number, Compression> = { 8: 'deflate', 12: 'bzip2', 93: 'zstd', 95: 'xz' };
const OTHER_METHODS: Record<number, string> = { 9: 'Deflate64', 14: 'LZMA', 98: 'PPMd' };

/** macOS and Linux write UTF-8 names without saying so. Older Windows tools part folders with backslashes. */
function nameIn({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  if (isUtf8(fileNameRaw)) return fileNameRaw.toString().replaceAll('\\', '/');
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

/** The high half of the attributes is a Unix file mode. */
const isLink = (entry: Entry): boolean => entry.externalFileAttributes >>> 28 === 0o12;

async function* readEntry(file: FileHandle, zip: ZipFile, entry: Entry, name: string): AsyncGenerator<Buffer> {
  const method = entry.compressionMethod;
  if (entry.isEncrypted()) throw new BinaryFileError(name, 'encrypted data');
  if (method !== STORED && !METHODS[method]) {
    throw new BinaryFileError(name, `data packed with ${OTHER_METHODS[method] ?? `zip method ${method}`}`);
  }
  try {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const stored = readRange(file, fileDataStart, entry.compressedSize);
    let size = 0;
    let checksum = 0;
    for await (const chunk of method === STORED || entry.compressedSize === 0
      ? stored
      : unpack(stored, METHODS[method], name)) {
      size += chunk.length;
      if (size > entry.uncompressedSize) throw new Error('it is larger than the archive states');
      checksum = crc32.buf(chunk, checksum);
      yield chunk;
    }
    if (checksum >>> 0 !== entry.crc32) throw new Error('wrong checksum');
  } catch (error) {
    throw damaged(name, 'zip', error);
  }
}

/** The members of a zip file, folders aside. */
export async function* listMembers(file: FileHandle): AsyncGenerator<Member> {
  const zip = await yauzl.fromFdPromise(file.fd, { autoClose: false, decodeStrings: false });
  for await (const entry of zip.eachEntry()) {
    const name = nameIn(entry);
    if (name.endsWith('/')) continue;
    const read = (shown: string): AsyncGenerator<Buffer> => readEntry(file, zip, entry, shown);
    yield { name, unpackedBytes: entry.uncompressedSize, read: isLink(entry) ? undefined : read };
  }
}
