import { InputError } from '@entropy-moe/core';
import { type ByteSource, openBytes } from './bytes.js';
import { decodeText } from './decode.js';
import { JsonSplitter } from './json.js';
import { FORMATS, type Format, type PlacedRecord, type RecordOptions, type TextPart } from './options.js';
import { peek } from './streams.js';

const SAMPLE_LENGTH = 2 ** 16;

const EXTENSIONS = new Map<string, Format>([
  ...FORMATS.map((format): [string, Format] => [format, format]),
  ['txt', 'text'],
  ['md', 'text'],
  ['ndjson', 'jsonl'],
  ['jsonlines', 'jsonl'],
  ['tab', 'tsv'],
]);

/** The format that a file's name states, in any case and under a compression suffix. */
export function formatOfName(path: string): Format | undefined {
  return EXTENSIONS.get(/\.(\w+?)(\.(gz|gzip|zst|zstd))*$/i.exec(path)?.[1].toLowerCase() ?? '');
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

type Batch = (PlacedRecord | TextPart)[];

interface Splitter {
  push(chunk: string): Batch;
  end(): Batch;
}

/** A text file is one document, and always ends with a line break. */
function plainText(): Splitter {
  let endsLine = true;
  return {
    push(text: string): Batch {
      endsLine = text.endsWith('\n');
      return [{ text, last: false }];
    },
    end: (): Batch => [{ text: endsLine ? '' : '\n', last: true }],
  };
}

async function chooseSplitter(
  name: string,
  sample: string,
  stated: Format | undefined,
  options: BatchOptions,
): Promise<Splitter> {
  const { textField, columns = [] } = options;
  const format = stated ?? (looksLikeJson(sample) ? 'json' : undefined);
  if (format === 'json' || format === 'jsonl')
    return new JsonSplitter(name, hasOneRecordALine(sample, format), textField);
  const mayBeTable = textField === undefined || sample.slice(0, 4096).toLowerCase().includes(textField.toLowerCase());
  if (format === 'text' || (!format && !mayBeTable)) return plainText();
  const { CsvSplitter, detectLayout } = await import('./csv.js');
  const layout = detectLayout(
    sample.length < SAMPLE_LENGTH ? `${sample}\n` : sample,
    format === 'tsv' ? '\t' : ',',
    options,
  );
  return format || layout.certain || textField === undefined ? new CsvSplitter(name, layout, columns) : plainText();
}

/** With `textField` the caller wants documents, and gets long texts in parts; without it, whole records. */
export interface BatchOptions extends RecordOptions {
  textField?: string;
}

async function* readSource(
  source: ByteSource,
  named: Format | undefined,
  options: BatchOptions,
): AsyncGenerator<Batch> {
  const format = formatOfBytes(source.head) ?? options.format ?? named;
  if (format === 'parquet') return yield* (await import('./parquet.js')).readParquet(source, options.textField);
  if (format === 'arrow') return yield* (await import('./arrow.js')).readArrow(source, options.textField);
  const { start, all } = await peek(decodeText(source, options.encoding), SAMPLE_LENGTH);
  const sample = start.join('').slice(0, SAMPLE_LENGTH);
  if (sample.startsWith('version https://git-lfs.github.com/spec/')) {
    throw new InputError(
      `${source.name}: this is a Git LFS pointer, not the data. Fetch the data with "git lfs pull".`,
    );
  }
  const wantsTable = format === 'text' && options.textField === undefined;
  const splitter = await chooseSplitter(source.name, sample, wantsTable ? undefined : format, options);
  for await (const chunk of all) yield splitter.push(chunk);
  yield splitter.end();
}

/** The content of one file, in batches so that short records do not each pay for a promise at every stage. */
export async function* readBatches(path: string, options: BatchOptions): AsyncGenerator<Batch> {
  if (options.format !== undefined && !FORMATS.includes(options.format)) {
    throw new InputError(`Unknown format "${options.format}". The formats are: ${FORMATS.join(', ')}.`);
  }
  const source = await openBytes(path);
  try {
    yield* readSource(source, formatOfName(path), options);
  } finally {
    await source.close();
  }
}
