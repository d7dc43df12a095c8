import { InputError } from '@entropy-moe/core';
import { printable } from '../common/fields.js';
import type { Notes } from '../common/notes.js';
import type { Batch, FieldChoice, Format, PairFields, RecordOptions, Splitter } from '../common/options.js';
import { peek } from '../common/streams.js';
import type { ByteSource } from '../io/byte-source.js';
import { decodeText } from '../io/decode.js';
import { holdsPair, namesFields, pairColumns } from '../pairs/pairs.js';
import { formatOfName } from '../sources/file-names.js';
import type { CsvLayout } from './csv/layout.js';
import { JsonSplitter } from './json/json.js';
import { plainText, RecordsOrText } from './plain-text.js';

const SAMPLE_LENGTH = 2 ** 16;
/** Stands for the text field where pairs are asked for, so that a list in an object is still found. */
const NO_FIELD = '\0';

/** With `textField` the caller wants documents, and gets long texts in parts; without it, whole records. */
export interface BatchOptions extends RecordOptions {
  textField?: string;
  /** Given if records may be pairs too. */
  pairs?: PairFields;
  /** Whether JSON or CSV without the text field is plain text, and not an error. */
  mayBeStray?: boolean;
  /** Whether the caller cuts the documents at a separator. */
  isSplit?: boolean;
  notes?: Notes;
}

function formatOfBytes(head: Buffer): Format | undefined {
  const hex = head.toString('hex', 0, 8);
  if (/^50415231(15|$)/.test(hex)) return 'parquet';
  return /^(4152524f57310000|ffffffff......00)/.test(hex) && head.includes('\0\0\x0a\0') ? 'arrow' : undefined;
}

const looksLikeJson = (sample: string): boolean =>
  /^\s*(\[\s*)?\{\s*"([^"\\\n]|\\.){0,200}"\s*:|^\s*\[\s*"[^\n]*"\s*[,\]]/.test(sample);

/** Names mislead here: `.json` files often hold JSON Lines, and `.jsonl` files an array or indented records. */
function hasOneRecordALine(sample: string, format: Format): boolean {
  if (/^\s*(\[|\{[ \t]*\n)/.test(sample)) return false;
  return format === 'jsonl' || /^\s*\{[^\n]*\}[ \t]*\n\s*\{/.test(sample);
}

/** Undefined if the file is plain text. */
async function recordSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions,
): Promise<Splitter | undefined> {
  const { textField, pairs, columns = [] } = options;
  const format = stated ?? (looksLikeJson(sample) ? 'json' : undefined);
  if (format === 'json' || format === 'jsonl') {
    const field = pairs && namesFields(pairs) ? NO_FIELD : textField;
    return new JsonSplitter(name, hasOneRecordALine(sample, format), field);
  }
  const others = pairs ? pairColumns(pairs) : [];
  const start = sample.slice(0, 4096).toLowerCase();
  const mayBeTable =
    textField === undefined || [textField, ...others].some((field) => start.includes(field.toLowerCase()));
  if (format === 'text' || (!format && !mayBeTable)) return undefined;
  const [{ CsvSplitter }, { detectLayout }] = await Promise.all([import('./csv/csv.js'), import('./csv/layout.js')]);
  const layoutBy = (how: RecordOptions): CsvLayout =>
    detectLayout(sample.length < SAMPLE_LENGTH ? `${sample}\n` : sample, format === 'tsv' ? '\t' : ',', how);
  const plain = layoutBy(options);
  const paired = pairs && layoutBy({ columns: others, header: 'auto' });
  // Of two rows that look like a header, the later one is data.
  const layout = paired && paired.headerRow >= 0 && paired.headerRow <= plain.headerRow ? paired : plain;
  if (!(format || layout.certain || textField === undefined)) return undefined;
  return new CsvSplitter(name, layout, layout === paired ? [...columns, ...others] : columns);
}

/** What to tell of a file that is read as one document, but seems to hold many. */
async function hintFor(name: string, sample: string, options: BatchOptions): Promise<string | undefined> {
  if (!options.format && (await recordSplitter(name, sample, undefined, options))) {
    const json = hasOneRecordALine(sample, 'json') ? 'jsonl' : 'json';
    const format = looksLikeJson(sample) ? json : 'csv';
    return `${name} is read as plain text, but looks like ${format.toUpperCase()}. To read its records, pass --format ${format}.`;
  }
  // In source code the mark stands in quotation marks.
  if (options.isSplit || !/(?<!['"`])<\|endoftext\|>/.test(sample)) return undefined;
  return `${name} is read as one document. To cut it at its marks, pass --separator '<|endoftext|>'.`;
}

async function chooseSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions,
): Promise<Splitter> {
  const { textField, mayBeStray, notes } = options;
  const wantsTable = stated === 'text' && textField === undefined;
  const records = await recordSplitter(name, sample, wantsTable ? undefined : stated, options);
  if (!records) {
    const hint = await hintFor(name, sample, options);
    if (hint) notes?.add('hints on formats', hint);
    return plainText();
  }
  if (!mayBeStray || textField === undefined) return records;
  const sentence = `Read ${name} as plain text, since it has no records with a "${printable(textField)}" field.`;
  return new RecordsOrText(records, textField, () => notes?.add('files read as plain text', sentence));
}

/** The content of one file, in batches so that short records do not each pay for a promise at every stage. */
export async function* readBatches(source: ByteSource, options: BatchOptions): AsyncGenerator<Batch> {
  const format = formatOfBytes(source.head) ?? options.format ?? formatOfName(source.path);
  const { textField, pairs } = options;
  const fieldIn: FieldChoice = (names) => (pairs && holdsPair(names, textField ?? '', pairs) ? undefined : textField);
  if (format === 'parquet') return yield* (await import('./parquet/parquet.js')).readParquet(source, fieldIn);
  if (format === 'arrow') return yield* (await import('./arrow/arrow.js')).readArrow(source, fieldIn);
  const { start, all } = await peek(decodeText(source, options.encoding, options.notes), SAMPLE_LENGTH);
  const sample = start.join('').slice(0, SAMPLE_LENGTH);
  if (sample.startsWith('version https://git-lfs.github.com/spec/')) {
    throw new InputError(
      `${source.name}: this is a Git LFS pointer, not the data. Fetch the data with "git lfs pull".`,
    );
  }
  const splitter = await chooseSplitter(source.name, sample, format, options);
  for await (const chunk of all) yield splitter.push(chunk);
  yield splitter.end();
}
