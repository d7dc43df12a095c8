// Opens each file that some sources stand for, those in archives included.
import { InputError } from '@entropy-moe/core';
import { archivedFiles, archiveKindOf } from '../archives/archives.js';
import { LIMITS } from '../common/limits.js';
import type { Notes } from '../common/notes.js';
import type { ReadOptions } from '../common/options.js';
import { isWorkbook } from '../formats/formats.js';
import { type ByteSource, openBytes } from '../io/byte-source.js';
import { BinaryFileError } from '../io/decode.js';
import type { FoundFile } from '../sources/sources.js';

/** A file on disk or in an archive. */
interface Input extends FoundFile {
  open(): Promise<ByteSource>;
}

export type ReadFile<Item> = (source: ByteSource, file: FoundFile) => AsyncIterable<Item>;

/** Passes over the files that were found, not named, and hold no text. */
export class InputWalk<Item> {
  private firstPassedOver?: BinaryFileError;
  private hasRead = false;

  constructor(
    private readonly readFile: ReadFile<Item>,
    private readonly options: ReadOptions & { lineByLine?: boolean },
    private readonly notes: Notes,
    private readonly binaryFiles: string[] = [],
  ) {}

  async *read(files: FoundFile[]): AsyncGenerator<Item> {
    for (const file of files) {
      yield* this.readInput(
        { ...file, open: () => openBytes(file.path, this.options.maxUnpackedBytes, this.options.lineByLine) },
        0,
      );
    }
    if (this.firstPassedOver && !this.hasRead) throw this.firstPassedOver;
  }

  /** `depth` counts the archives that it is in. */
  private async *readInput(input: Input, depth: number): AsyncGenerator<Item> {
    const { format } = this.options;
    let source: ByteSource | undefined;
    try {
      source = await input.open();
      const isTable = isWorkbook(source, format);
      // Among other files, a workbook is more often a copy or a description of the data than a part of it.
      if (isTable && input.found && !input.amongWorkbooks && format !== 'xlsx') {
        throw new BinaryFileError(source.name, 'a workbook among other files');
      }
      const kind = isTable ? undefined : archiveKindOf(source);
      if (!kind) {
        yield* this.readFile(source, input);
        this.hasRead = true;
        return;
      }
      if (depth === LIMITS.archiveDepth) {
        throw new InputError(`${source.name}: archives are nested more than ${depth} deep. Unpack the outer ones.`);
      }
      for await (const file of archivedFiles(source, kind, this.notes))
        yield* this.readInput({ ...file, found: true }, depth + 1);
    } catch (error) {
      if (!(input.found && error instanceof BinaryFileError)) throw error;
      this.firstPassedOver ??= error;
      this.binaryFiles.push(input.path);
      this.notes.skipped(error.file, `is ${error.kind}, not text`);
    } finally {
      await source?.close();
    }
  }
}
