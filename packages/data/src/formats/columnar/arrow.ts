import { stat } from 'node:fs/promises';
import { InputError, messageOf } from '@entropy-moe/core';
import {
  CompressionType,
  type ExtractionOptions,
  getCompressionCodec,
  setCompressionCodec,
  type Table,
  tableFromIPC,
} from '@uwdata/flechette';
import lz4 from 'lz4js';
import { columnFor, printable } from '../../common/fields.js';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { ColumnChoice, PlacedRecord } from '../../common/options.js';
import { unzstdInto } from '../../compression/zstd.js';
import type { ByteSource } from '../../io/byte-source.js';
import { arrowRow, EXACT, withNumbers } from './arrow-types.js';
import { classNames, METADATA_KEY } from './class-labels.js';
import { spellAll } from './spelling.js';

const END_OF_STREAM = 'ffffffff00000000';

type Codec = Parameters<typeof setCompressionCodec>[1];

const tooLargeArrow = (name: string): InputError =>
  tooLarge(name, 'the Arrow file', LIMITS.arrowFile, 'Save it in shards or as Parquet.');

async function loadWhole({ name, path, chunks, seekable }: ByteSource): Promise<Buffer> {
  if (seekable && (await stat(path)).size > LIMITS.arrowFile) throw tooLargeArrow(name);
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.arrowFile) throw tooLargeArrow(name);
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

function unlz4Into(packed: Uint8Array, output: Uint8Array): void {
  if (lz4.decompressFrame(packed, output) !== output.length) throw new Error('an LZ4 buffer is damaged');
}

/** The library's codecs are global, so those that were there are put back. */
function decodeTable(bytes: Buffer, { name, budget }: ByteSource, options: ExtractionOptions): Table {
  let unpackedBytes = 0;
  const codecs = [
    [CompressionType.LZ4_FRAME, unlz4Into],
    [CompressionType.ZSTD, unzstdInto],
  ] as const;
  const restorers = codecs.map(([type, unpackInto]) => {
    const earlier = getCompressionCodec(type);
    function decode(packed: Uint8Array, length = 0): Uint8Array {
      unpackedBytes += length;
      if (unpackedBytes > LIMITS.arrowFile) throw tooLargeArrow(name);
      budget.spend(length);
      const output = new Uint8Array(length);
      unpackInto(packed, output);
      return output;
    }
    setCompressionCodec(type, { decode } as Codec);
    return (): void => setCompressionCodec(type, earlier as Codec);
  });
  try {
    return tableFromIPC(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length), options);
  } finally {
    for (const restore of restorers) restore();
  }
}

/** The rows of an Arrow IPC stream or file; if a field is chosen, only the column that holds it. */
export async function* readArrow(
  source: ByteSource,
  { fieldIn, isSpelled }: ColumnChoice,
): AsyncGenerator<PlacedRecord[]> {
  const { name } = source;
  const bytes = await loadWhole(source);
  try {
    const tail = bytes.subarray(-8);
    if (tail.toString('hex') !== END_OF_STREAM && !tail.includes('ARROW1')) throw new Error('its end mark is missing');
    const whole = decodeTable(bytes, source, isSpelled ? EXACT : { useBigInt: true });
    const textField = fieldIn(whole.names as string[]);
    const table = textField === undefined ? whole : whole.select([columnFor(whole.names as string[], textField, name)]);
    const spellers = isSpelled
      ? [arrowRow(table.schema.fields), classNames(whole.schema.metadata?.get(METADATA_KEY))]
      : [withNumbers];
    let row = 0;
    for (const value of table) yield [{ value: spellAll(spellers, value), place: `${name}, row ${++row}` }];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: the Arrow file cannot be read (${printable(messageOf(error))}). It may be cut short: download or write it again.`,
    );
  }
}
