import { InputError } from '@entropy-moe/core';
import { rawChunks } from './bytes.js';
import { BinaryFileError } from './decode.js';
import { textOf } from './fields.js';
import { readBatches } from './formats.js';
import { LIMITS } from './limits.js';
import { Notes } from './notes.js';
import type { ReadOptions } from './options.js';
import { findFiles } from './sources.js';

/** A long document arrives in several pieces. None is empty, and the consumer may keep the bytes. */
export interface DocumentPiece {
  bytes: Uint8Array;
  first: boolean;
  last: boolean;
}

export interface ReadStats {
  files: number;
  documents: number;
  /** Of the documents, as UTF-8. */
  bytes: number;
  /** Documents that were null, empty or only white space. */
  skipped: number;
}

/** The properties describe the latest pass, as far as it has come. */
export interface DocumentStream extends AsyncIterable<DocumentPiece> {
  stats: ReadStats;
  /** Files in a folder or under a pattern that were passed over because they hold no text. */
  binaryFiles: string[];
  /** Sentences for the user, safe to print and bounded in number: files left out and why, encodings, hints. */
  notes: string[];
}

const utf8 = new TextEncoder();

/** Marks where documents start and end, drops the blank ones and keeps count. */
class PieceCutter {
  /** The latest bytes, kept until it is known whether they are the last; all of them while the document is blank. */
  private held: Uint8Array[] = [];
  private blankBytes = 0;
  private hasContent = false;
  private first = true;

  constructor(private readonly stats: ReadStats) {}

  *add(bytes: Uint8Array, blank: boolean, last: boolean): Generator<DocumentPiece> {
    for (let at = 0; at < bytes.length; at += LIMITS.piece) {
      this.held.push(bytes.length > LIMITS.piece ? bytes.slice(at, at + LIMITS.piece) : bytes);
    }
    this.blankBytes += bytes.length;
    this.hasContent ||= !blank || this.blankBytes > LIMITS.piece;
    const ready = this.hasContent ? this.held.splice(0, this.held.length - (last ? 0 : 1)) : [];
    for (const [i, piece] of ready.entries()) {
      const { first } = this;
      this.first = false;
      this.stats.documents += Number(first);
      this.stats.bytes += piece.length;
      yield { bytes: piece, first, last: last && i === ready.length - 1 };
    }
    if (!last) return;
    this.stats.skipped += Number(!this.hasContent);
    [this.held, this.blankBytes, this.hasContent, this.first] = [[], 0, false, true];
  }
}

async function* readPieces(
  sources: string[],
  options: ReadOptions,
  stream: DocumentStream,
): AsyncGenerator<DocumentPiece> {
  const { raw, encoding, format, textField = 'text' } = options;
  if (raw && (encoding || format || textField !== 'text')) {
    throw new InputError(
      '--raw takes bytes as they are, so it cannot go with --encoding, --format or --text-field. Drop one.',
    );
  }
  const stats = Object.assign(stream.stats, { files: 0, documents: 0, bytes: 0, skipped: 0 });
  stream.binaryFiles.length = 0;
  stream.notes.length = 0;
  const notes = new Notes(stream.notes);
  const cutter = new PieceCutter(stats);
  let passedOver: BinaryFileError | undefined;
  for (const { path, found } of await findFiles(sources, options, notes)) {
    stats.files++;
    if (raw) {
      for await (const chunk of rawChunks(path)) yield* cutter.add(chunk, chunk.length === 0, false);
      yield* cutter.add(new Uint8Array(), true, true);
      continue;
    }
    try {
      for await (const batch of readBatches(path, { encoding, format, textField, columns: [textField] })) {
        for (const item of batch) {
          const { text, last } = 'place' in item ? { text: textOf(item, textField), last: true } : item;
          for (const piece of cutter.add(utf8.encode(text), !/\S/.test(text), last)) yield piece;
        }
      }
    } catch (error) {
      if (!(found && error instanceof BinaryFileError)) throw error;
      passedOver ??= error;
      stats.files--;
      stream.binaryFiles.push(path);
      notes.add('skipped files', `Skipped ${error.file}, which is ${error.kind}, not text.`);
    }
  }
  if (passedOver && stats.files === 0) throw passedOver;
}

/** Streams the documents of files, folders, glob patterns and `-` (standard input), in a fixed order. */
export function readDocuments(sources: string[], options: ReadOptions = {}): DocumentStream {
  const stream: DocumentStream = {
    stats: { files: 0, documents: 0, bytes: 0, skipped: 0 },
    binaryFiles: [],
    notes: [],
    [Symbol.asyncIterator]: () => readPieces(sources, options, stream),
  };
  return stream;
}
