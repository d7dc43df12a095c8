// Which format a file is in, and the reader for it.
import { extname } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { formatOfName } from '../common/extensions.js';
import type { Batch, BatchOptions, ColumnChoice, Format } from '../common/options.js';
import { peek } from '../common/streams.js';
import type { ByteSource } from '../io/byte-source.js';
import { decodeText } from '../io/decode.js';
import { holdsPair } from '../pairs/layouts.js';
import { noteTextRecord } from '../pairs/text-records.js';
import { chooseSplitter, SAMPLE_LENGTH } from './splitters.js';

/** A workbook is a zip file. Without an extension, the names of its first members tell. */
export function isWorkbook({ head, path }: ByteSource, format?: Format): boolean {
  if (head.toString('hex', 0, 4) !== '504b0304' || /\.zip$/i.test(path)) return false;
  if ((format ?? formatOfName(path)) === 'xlsx') return true;
  return extname(path) === '' && /xl\/(workbook\.xml|_rels\/|worksheets\/|theme\/)/.test(head.toString('latin1'));
}

function formatOfBytes(head: Buffer): Format | undefined {
  const hex = head.toString('hex', 0, 8);
  if (/^50415231(15|$)/.test(hex)) return 'parquet';
  return /^(4152524f57310000|ffffffff......00)/.test(hex) && head.includes('\0\0\x0a\0') ? 'arrow' : undefined;
}

function columnChoice(name: string, { textField, pairs, notes }: BatchOptions): ColumnChoice {
  function fieldIn(names: readonly string[]): string | undefined {
    if (!pairs) return textField;
    if (holdsPair(names, pairs)) return undefined;
    if (notes) noteTextRecord(names, pairs, notes, name);
    return textField;
  }
  return { fieldIn, isSpelled: pairs !== undefined && !pairs.compat };
}

/** The content of one file, in batches so that short records do not each pay for a promise at every stage. */
export async function* readBatches(source: ByteSource, options: BatchOptions): AsyncGenerator<Batch> {
  if (isWorkbook(source, options.format)) return yield* (await import('./xlsx/xlsx.js')).readXlsx(source, options);
  const stated = formatOfBytes(source.head) ?? options.format ?? formatOfName(source.path);
  // Programs also give the name of a workbook to tables that are text.
  const format = stated === 'xlsx' ? undefined : stated;
  const choice = columnChoice(source.name, options);
  if (format === 'parquet') return yield* (await import('./columnar/parquet.js')).readParquet(source, choice);
  if (format === 'arrow') return yield* (await import('./columnar/arrow.js')).readArrow(source, choice);
  const { start, all } = await peek(
    decodeText(source, options.encoding, options.notes),
    SAMPLE_LENGTH,
    options.lineByLine,
  );
  const sample = start.join('').slice(0, SAMPLE_LENGTH);
  if (sample.startsWith('version https://git-lfs.github.com/spec/')) {
    throw new InputError(
      `${source.name}: this is a Git LFS pointer, not the data. Fetch the data with "git lfs pull".`,
    );
  }
  const splitter = await chooseSplitter(source.name, sample, format, options);
  for await (const chunk of all) {
    for (const part of options.lineByLine ? chunk.split(/(?<=\n)/) : [chunk]) yield splitter.push(part);
  }
  yield splitter.end();
}
