export const FORMATS = ['text', 'jsonl', 'json', 'csv', 'tsv', 'parquet', 'arrow'] as const;
export type Format = (typeof FORMATS)[number];

export interface ListOptions {
  /**
   * Held-out files, folders and patterns. Their files are left out of what folders and patterns expand to, under any
   * name or link. A file that is itself given as a source is still read.
   */
  exclude?: string[];
}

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

/** Naming either field makes every record a pair, even one with a text field. Dots reach into nested objects. */
export interface PairFields {
  /** Default `prompt`. */
  promptField?: string;
  /** Default `completion`. */
  completionField?: string;
}

export interface DataOptions extends ReadOptions, PairFields {}

export interface RecordOptions extends Pick<ReadOptions, 'encoding' | 'format' | 'maxUnpackedBytes'> {
  /**
   * Whether CSV and TSV files have a header row (the default). Rows without one are arrays of strings.
   * With `auto`, a file has a header if one of `columns` is found in it.
   */
  header?: boolean | 'auto';
  /** Column names to expect. A row that holds one of them is the header, whatever stands above it. */
  columns?: readonly string[];
}

export interface PlacedRecord {
  value: unknown;
  /** For messages: `notes.jsonl, line 3` or `notes.parquet, row 3`. */
  place: string;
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
export interface Splitter {
  push(chunk: string): Batch;
  end(): Batch;
}

/** Given a table's columns, the one field to read; undefined for whole rows. */
export type FieldChoice = (columns: readonly string[]) => string | undefined;
