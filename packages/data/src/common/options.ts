import type { Notes } from './notes.js';

/** The file formats that can be named. */
export const FORMATS = ['text', 'jsonl', 'json', 'csv', 'tsv', 'parquet', 'arrow', 'xlsx', 'fasttext'] as const;
/** One of `FORMATS`. */
export type Format = (typeof FORMATS)[number];

/** Which files to pass over. */
export interface ListOptions {
  /**
   * Held-out files, folders and patterns. Their files are left out of what folders and patterns expand to, under any
   * name or link. A file that is itself given as a source is still read.
   */
  exclude?: string[];
}

/** How files become documents. */
export interface ReadOptions extends ListOptions {
  /** The field or column that holds a record's text; dots reach into nested objects. Default `text`. */
  textField?: string;
  /** The encoding of files that have no byte-order mark and are not UTF-8. */
  encoding?: string;
  /** Each file is one document of exactly its bytes: nothing is unpacked, decoded or parsed. */
  raw?: boolean;
  /** Overrides the format that a file's name or content suggests. */
  format?: Format;
  /** Cuts every document at this text, such as `<|endoftext|>`. It is dropped, with the line breaks around it. */
  separator?: string;
  /** Makes each line a document, without its line break. */
  lines?: boolean;
  /** What one archive or compressed file may unpack to. Default 1 GiB, or 100 times its size if that is more. */
  maxUnpackedBytes?: number;
}

/**
 * Naming either field makes every record a pair, even one with a text field. Dots reach into nested objects, and a
 * number such as `'2'` is a column's place, from 1. A field that is left out is looked for under its usual names.
 */
export interface PairFields {
  /** Several are joined by blank lines. */
  promptField?: string | string[];
  completionField?: string;
  /** Whether the first row of a CSV, TSV or xlsx table is a header. By default its cells decide. */
  header?: boolean;
}

/** How `readData` reads texts and pairs. */
export interface DataOptions extends ReadOptions, PairFields {
  /** For each file of the sources, a file whose lines are the completions of its lines. */
  targets?: string | string[];
  /** Gives the examples that this version gave, faults included, so that a run which it began can go on. */
  compat?: '0.1';
}

/** What a reader of pairs is asked for. */
export interface PairRequest extends PairFields, Pick<DataOptions, 'textField' | 'compat'> {
  /** Whether records need no completion, and a text is a prompt on each line. */
  promptsOnly?: boolean;
}

/** How `readRecords` reads a file. */
export interface RecordOptions extends Pick<ReadOptions, 'encoding' | 'format' | 'maxUnpackedBytes'> {
  /**
   * Whether CSV and TSV files have a header row (the default). Rows without one are arrays of strings.
   * With `auto`, a file has a header if one of `columns` is found in it.
   */
  header?: boolean | 'auto';
  /** Column names to expect. A row that holds one of them is the header, whatever stands above it. */
  columns?: readonly string[];
}

/** A record, with where it was found. */
export interface PlacedRecord {
  value: unknown;
  /** For messages: `notes.jsonl, line 3` or `notes.parquet, row 3`. */
  place: string;
  /** Set on a row of pairs whose cells can only be text, so that a list in one is spelled as JSON. */
  hasTextCells?: boolean;
}

/** Part of a document's text. The closing part has `last` set, and may be empty. */
export interface TextPart {
  text: string;
  last: boolean;
  /** The place of its record, and for the first part of a cut document, its line in the longer text. */
  from?: string;
  line?: number;
}

export type Batch = (PlacedRecord | TextPart)[];

/** Cuts a file's text, as it arrives, into records or parts of documents. */
export interface Splitter<Output extends Batch = Batch> {
  push(chunk: string): Output;
  end(): Output;
}

/** With `textField` the caller wants documents, and gets long texts in parts; without it, whole records. */
export interface BatchOptions extends RecordOptions {
  textField?: string;
  /** Given if records may be pairs too. */
  pairs?: PairRequest;
  /** Whether JSON or CSV without the wanted fields is plain text, and not an error. */
  mayBeStray?: boolean;
  /** Whether the caller cuts the documents at a separator. */
  isSplit?: boolean;
  /** Whether a blank line is a prompt. */
  keepBlank?: boolean;
  /** Whether the caller answers each record, so that none may wait for later ones or be lost with a bad one. */
  lineByLine?: boolean;
  notes?: Notes;
}

/** What to read of a file that is stored by column. */
export interface ColumnChoice {
  /** Given its columns, the one field to read; undefined for whole rows. */
  fieldIn(columns: readonly string[]): string | undefined;
  /** Whether whole rows have their numbers, dates and class labels spelled for a reader. */
  isSpelled: boolean;
}
