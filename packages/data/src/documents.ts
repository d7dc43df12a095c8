import { InputError } from '@entropy-moe/core';
import { archivedFiles, archiveKindOf } from './archives.js';
import { type ByteSource, openBytes, rawChunks } from './bytes.js';
import { BinaryFileError } from './decode.js';
import { printable, textOf } from './fields.js';
import { isSettings } from './file-names.js';
import { readBatches } from './formats.js';
import { LIMITS } from './limits.js';
import { Notes } from './notes.js';
import { checkChoices, checkReadOptions, checkSources } from './option-checks.js';
import type { ReadOptions } from './options.js';
import { type DocumentPiece, PieceCutter, type ReadStats } from './pieces.js';
import { Separator } from './separator.js';
import { type FoundFile, findFiles } from './sources.js';

/** The properties describe the latest pass, as far as it has come. */
export interface DocumentStream extends AsyncIterable<DocumentPiece> {
  stats: ReadStats;
  /** Files in a folder, in an archive or under a pattern that were passed over because they hold no text. */
  binaryFiles: string[];
  /** Sentences for the user, safe to print and bounded in number: files left out and why, encodings, hints. */
  notes: string[];
}

/** A file on disk or in an archive. */
interface Input extends FoundFile {
  open(): Promise<ByteSource>;
}

const utf8 = new TextEncoder();

/** One pass over the sources, which keeps the properties of `stream` up to date. */
class Pass {
  private readonly notes: Notes;
  private readonly cutter: PieceCutter;
  private readonly separator?: Separator;
  private firstPassedOver?: BinaryFileError;

  constructor(
    private readonly stream: DocumentStream,
    private readonly options: ReadOptions,
  ) {
    Object.assign(stream.stats, { files: 0, documents: 0, bytes: 0, skipped: 0 });
    stream.binaryFiles.length = 0;
    stream.notes.length = 0;
    this.notes = new Notes(stream.notes);
    this.cutter = new PieceCutter(stream.stats);
    const mark = options.lines ? '\n' : options.separator;
    if (mark) this.separator = new Separator(mark);
  }

  async *read(sources: string[]): AsyncGenerator<DocumentPiece> {
    const { raw, separator, maxUnpackedBytes } = this.options;
    checkChoices(this.options);
    for (const file of await findFiles(sources, this.options, this.notes)) {
      yield* raw
        ? this.readRaw(file.path)
        : this.readInput({ ...file, open: () => openBytes(file.path, maxUnpackedBytes) }, 0);
    }
    if (this.firstPassedOver && this.stream.stats.files === 0) throw this.firstPassedOver;
    if (separator && !this.separator?.found) {
      this.notes.add('hints on formats', `The separator "${printable(separator)}" occurs nowhere in the data.`);
    }
  }

  private async *readRaw(path: string): AsyncGenerator<DocumentPiece> {
    this.stream.stats.files++;
    for await (const chunk of rawChunks(path)) yield* this.cutter.add(chunk, chunk.length === 0, false);
    yield* this.cutter.add(new Uint8Array(), true, true);
  }

  /** `depth` counts the archives that it is in. */
  private async *readInput(input: Input, depth: number): AsyncGenerator<DocumentPiece> {
    let source: ByteSource | undefined;
    try {
      source = await input.open();
      const kind = archiveKindOf(source);
      if (!kind) return yield* this.readFile(source, input);
      if (depth === LIMITS.archiveDepth) {
        throw new InputError(`${source.name}: archives are nested more than ${depth} deep. Unpack the outer ones.`);
      }
      for await (const file of archivedFiles(source, kind, this.notes))
        yield* this.readInput({ ...file, found: true }, depth + 1);
    } catch (error) {
      if (!(input.found && error instanceof BinaryFileError)) throw error;
      this.firstPassedOver ??= error;
      this.stream.binaryFiles.push(input.path);
      this.notes.skipped(error.file, `is ${error.kind}, not text`);
    } finally {
      await source?.close();
    }
  }

  private async *readFile(source: ByteSource, { found, amongText }: Input): AsyncGenerator<DocumentPiece> {
    const { cutter, separator, notes } = this;
    const { encoding, format, textField = 'text' } = this.options;
    // A field that the user named must be there, or a slip in its name would turn the records into prose.
    const mayBeStray = found && !format && (isSettings(source.path) || (amongText && textField === 'text'));
    const options = {
      encoding,
      format,
      textField,
      columns: [textField],
      mayBeStray,
      isSplit: Boolean(separator),
      notes,
    };
    this.stream.stats.files++;
    try {
      for await (const batch of readBatches(source, options)) {
        for (const item of batch) {
          const part = 'place' in item ? { text: textOf(item, textField), last: true } : item;
          for (const { text, last } of separator?.cut(part) ?? [part]) {
            for (const piece of cutter.add(utf8.encode(text), !/\S/.test(text), last)) yield piece;
          }
        }
      }
    } catch (error) {
      if (error instanceof BinaryFileError) this.stream.stats.files--;
      throw error;
    }
  }
}

/** Streams the documents of files, folders, archives, glob patterns and `-` (standard input), in a fixed order. */
export function readDocuments(sources: string[], options: ReadOptions = {}): DocumentStream {
  checkSources(sources, 'readDocuments: the sources');
  checkReadOptions(options, 'readDocuments');
  const stream: DocumentStream = {
    stats: { files: 0, documents: 0, bytes: 0, skipped: 0 },
    binaryFiles: [],
    notes: [],
    [Symbol.asyncIterator]: () => new Pass(stream, options).read(sources),
  };
  return stream;
}
