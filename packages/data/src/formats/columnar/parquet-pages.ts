import type { FileHandle } from 'node:fs/promises';
import type { ColumnMetaData, Compressors, DecodedArray, SchemaTree } from 'hyparquet';
import { snappyUncompress } from 'hyparquet';
import { parquetHeader, readPage } from 'hyparquet/src/column.js';
import { DEFAULT_PARSERS } from 'hyparquet/src/convert.js';
import { compressors as stockCompressors } from 'hyparquet-compressors';
import { LIMITS, MIB, tooLarge } from '../../common/limits.js';
import { unzstdInto } from '../../compression/zstd.js';

export interface FlatColumn {
  /** The root of the schema, then the column. */
  schemaPath: [SchemaTree, SchemaTree];
  /** One for each row group. */
  chunks: ColumnMetaData[];
}

type PageHeader = ReturnType<typeof parquetHeader>;

/** Strings are left as bytes, so that a page's text does not pile up on the JavaScript heap. */
const parsers = { ...DEFAULT_PARSERS, stringFromBytes: (bytes: Uint8Array): Uint8Array => bytes };

type Allocate = (length: number) => Uint8Array;

const fresh: Allocate = (length) => new Uint8Array(length);

/** Hands out the same memory each time. Pages run to many megabytes, and the collector frees such buffers late. */
function reused(): Allocate {
  let memory = new Uint8Array();
  return (length) => {
    if (length > memory.length) memory = new Uint8Array(2 * length);
    return memory.subarray(0, length);
  };
}

function compressorsWith(allocate: Allocate): Compressors {
  const into =
    (unpack: (packed: Uint8Array, output: Uint8Array) => void) =>
    (packed: Uint8Array, length: number): Uint8Array => {
      const output = allocate(length);
      unpack(packed, output);
      return output;
    };
  return { ...stockCompressors, SNAPPY: into(snappyUncompress), ZSTD: into(unzstdInto) };
}

export const compressors = compressorsWith(fresh);

/** A header does not state its own length, and with statistics in it can be as long as two documents. */
async function readHeader(
  read: (length: number) => Promise<DataView>,
  available: number,
): Promise<[PageHeader, number]> {
  for (let length = 4096; ; length *= 8) {
    const isAll = length >= Math.min(available, 64 * MIB);
    const reader = { view: await read(Math.min(length, available)), offset: 0 };
    try {
      const header = parquetHeader(reader);
      if (isAll || reader.offset < length) return [header, reader.offset];
    } catch (error) {
      if (isAll) throw error;
    }
  }
}

/**
 * The values of one column, a page at a time, since many writers put a whole file in one row group.
 * A page's values last until the next is asked for.
 */
export async function* readPages(
  file: FileHandle,
  name: string,
  { schemaPath, chunks }: FlatColumn,
): AsyncGenerator<DecodedArray> {
  const packedMemory = reused();
  const dataCompressors = compressorsWith(reused());
  const dictionaryCompressors = compressorsWith(reused());
  for (const chunk of chunks) {
    const decoder = {
      ...chunk,
      pathInSchema: chunk.path_in_schema,
      element: schemaPath[1].element,
      schemaPath,
      parsers,
    };
    let position = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const end = position + Number(chunk.total_compressed_size);
    const read = async (length: number): Promise<DataView> => {
      const view = new DataView(packedMemory(length).buffer, 0, length);
      if ((await file.read(view, 0, length, position)).bytesRead < length) throw new Error('a page is cut short');
      return view;
    };
    let dictionary: DecodedArray | undefined;
    for (let rows = 0; rows < chunk.num_values; ) {
      if (position >= end) throw new Error('a column has fewer rows than stated');
      const [header, headerLength] = await readHeader(read, end - position);
      if (Math.max(header.uncompressed_page_size, header.compressed_page_size) > LIMITS.parquetBlock) {
        throw tooLarge(name, 'a page', LIMITS.parquetBlock, 'Write the file with smaller pages.');
      }
      position += headerLength;
      const reader = { view: await read(header.compressed_page_size), offset: 0 };
      position += header.compressed_page_size;
      const isDictionary = header.type === 'DICTIONARY_PAGE';
      // A dictionary outlives its page, and without compression would point into memory that is read over.
      if (isDictionary && chunk.codec === 'UNCOMPRESSED')
        reader.view = new DataView(reader.view.buffer.slice(0, reader.view.byteLength));
      const pageDecoder = { ...decoder, compressors: isDictionary ? dictionaryCompressors : dataCompressors };
      const { data = [] } = readPage(reader, header, pageDecoder, dictionary, undefined, 0);
      if (isDictionary) dictionary = data;
      else {
        rows += data.length;
        yield data;
      }
    }
  }
}
