import { isUtf8 } from 'node:buffer';
import type { FileHandle } from 'node:fs/promises';
import { InputError, messageOf } from '@entropy-moe/core';
import { type AsyncBuffer, parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { columnFor, printable } from '../../common/fields.js';
import { LIMITS, tooLarge } from '../../common/limits.js';
import type { ColumnChoice, PlacedRecord } from '../../common/options.js';
import type { ByteSource } from '../../io/byte-source.js';
import { openSeekable, readExactly } from '../../io/seekable.js';
import { classNames, METADATA_KEY } from './class-labels.js';
import { compressors, type FlatColumn, readPages } from './parquet-pages.js';
import { exactReading, parquetRow } from './parquet-types.js';
import { spellAll } from './spelling.js';

/** Parquet strings are UTF-8 by definition, so `--encoding` does not apply. */
function cellValue(cell: unknown, place: string): unknown {
  if (!(cell instanceof Uint8Array)) return cell ?? null;
  if (!isUtf8(cell))
    throw new InputError(`${place}: the text is not valid UTF-8, which Parquet requires. Write the file again.`);
  return Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString();
}

async function* readTextColumn(handle: FileHandle, name: string, column: FlatColumn): AsyncGenerator<PlacedRecord[]> {
  const field = column.schemaPath[1].element.name;
  let row = 0;
  for await (const page of readPages(handle, name, column)) {
    for (const cell of page) {
      const place = `${name}, row ${++row}`;
      yield [{ value: { [field]: cellValue(cell, place) }, place }];
    }
  }
}

async function* readRows(
  handle: FileHandle,
  name: string,
  { fieldIn, isSpelled }: ColumnChoice,
): AsyncGenerator<PlacedRecord[]> {
  const { size: byteLength } = await handle.stat();
  const file: AsyncBuffer = {
    byteLength,
    slice: async (start, end = byteLength) =>
      (await readExactly(handle, start, Math.min(end, byteLength) - start)).buffer,
  };
  const metadata = await parquetMetadataAsync(file);
  const schema = parquetSchema(metadata);
  const names = schema.children.map(({ element }) => element.name);
  const textField = fieldIn(names);
  const columns = textField === undefined ? names : [columnFor(names, textField, name)];
  const first = schema.children[names.indexOf(columns[0])];
  if (textField !== undefined && first.children.length === 0 && first.element.repetition_type !== 'REPEATED') {
    const chunks = metadata.row_groups.flatMap((group) =>
      group.columns.flatMap(({ meta_data }) => (meta_data?.path_in_schema[0] === columns[0] ? [meta_data] : [])),
    );
    return yield* readTextColumn(handle, name, { schemaPath: [schema, first], chunks });
  }
  const labels = metadata.key_value_metadata?.find(({ key }) => key === METADATA_KEY)?.value;
  const spellers = isSpelled ? [parquetRow(schema), classNames(labels)] : [];
  const reading = isSpelled ? exactReading(metadata, name) : { metadata };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const size = group.columns
      .filter(({ meta_data }) => columns.includes(meta_data?.path_in_schema[0] ?? ''))
      .reduce((sum, { meta_data }) => sum + Number(meta_data?.total_uncompressed_size), 0);
    if (size > LIMITS.parquetBlock)
      throw tooLarge(name, 'a row group', LIMITS.parquetBlock, 'Write the file with smaller row groups.');
    const rowEnd = rowStart + Number(group.num_rows);
    const rows = await parquetReadObjects({ file, ...reading, columns, rowStart, rowEnd, compressors });
    yield rows.map((value, i) => ({ value: spellAll(spellers, value), place: `${name}, row ${rowStart + i + 1}` }));
    rowStart = rowEnd;
  }
}

/** The rows of a Parquet file; if a field is chosen, only the column that holds it is read. */
export async function* readParquet(source: ByteSource, choice: ColumnChoice): AsyncGenerator<PlacedRecord[]> {
  // The index of a Parquet file is at its end.
  const handle = await openSeekable(source);
  try {
    yield* readRows(handle, source.name, choice);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const remedy = (error as NodeJS.ErrnoException).syscall
      ? 'Check the disk.'
      : 'It may be cut short: download or write it again.';
    throw new InputError(`${source.name}: the Parquet file cannot be read (${printable(messageOf(error))}). ${remedy}`);
  } finally {
    await handle.close();
  }
}
