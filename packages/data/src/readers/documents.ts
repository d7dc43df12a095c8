import { InputError } from '@entropy-moe/core';
import { printable, textOf } from '../common/fields.js';
import { Notes } from '../common/notes.js';
import { checkChoices, checkReadOptions, checkSources, PAIR_OPTIONS } from '../common/option-checks.js';
import type { DataOptions, PlacedRecord, ReadOptions, TextPart } from '../common/options.js';
import { countLineBreaks } from '../common/strings.js';
import { isObject, keysOf } from '../common/values.js';
import { readBatches } from '../formats/formats.js';
import { type ByteSource, nameOf, rawChunks } from '../io/byte-source.js';
import { BinaryFileError } from '../io/decode.js';
import { compatReader } from '../pairs/compat.js';
import { holdsPair, namedColumns, namesFields } from '../pairs/layouts.js';
import type { TextMessage } from '../pairs/messages.js';
import { byNames, fieldsOf, PairReader, type ReadPair } from '../pairs/reader.js';
import { noteTextRecord } from '../pairs/text-records.js';
import { isSettings } from '../sources/file-names.js';
import { type FoundFile, findFiles } from '../sources/sources.js';
import { InputWalk } from './inputs.js';
import { linePairs, NO_SOURCE, ParallelHint, parallelFiles } from './parallel.js';
import { type DocumentPiece, PieceCutter, type ReadStats } from './pieces.js';
import { Separator } from './separator.js';

/** The properties describe the latest pass, as far as it has come. */
export interface DocumentStream<Item = DocumentPiece> extends AsyncIterable<Item> {
  stats: ReadStats;
  /** Files in a folder, in an archive or under a pattern that were passed over because they hold no text. */
  binaryFiles: string[];
  /**
   * Sentences for the user, safe to print and bounded in number: files left out and why, encodings and hints, and
   * once the pass has ended, the fields that were ignored and the records that were skipped.
   */
  notes: string[];
  /** The same for what the user probably does not want, such as labels that go unread. */
  warnings: string[];
}

/** Where a document or a pair begins. */
export interface Origin {
  /** The file, as messages name it. */
  source: string;
  /** Such as `line 3` or `row 3`. Null for a whole file. */
  place: string | null;
}

/** A pair or a chat, which ends with an answer. It counts as a document. Answers with `train: false` are context. */
export interface Conversation {
  messages: TextMessage[];
  origin: Origin;
}

/** The first piece of a document has an origin. */
export type DataItem = (DocumentPiece & { origin?: Origin }) | Conversation;

const utf8 = new TextEncoder();

/** `record` is a record's place in `source`, and `line` a line of its text, or of the file if there is no record. */
function originOf(source: string, record?: string, line?: number): Origin {
  const places = [record?.slice(source.length + ', '.length), line && `line ${line}${record ? ' of its text' : ''}`];
  return { source, place: places.filter(Boolean).join(', ') || null };
}

/** One pass over the sources, which keeps the properties of `stream` up to date. */
class Pass {
  private readonly notes: Notes;
  private readonly cutter: PieceCutter;
  private readonly separator?: Separator;
  private readonly readPair: ReadPair;
  private readonly parallelHint = new ParallelHint();
  /** Of the document in hand. */
  private origin?: Origin;
  /** Where the first of each kind was found. */
  private readonly kinds: { text?: Origin; pair?: Origin } = {};

  /** Unless `whole`, it gives only the pieces of texts, without origins. */
  constructor(
    private readonly stream: DocumentStream<unknown>,
    private readonly options: DataOptions,
    private readonly whole: boolean,
  ) {
    Object.assign(stream.stats, { files: 0, documents: 0, bytes: 0, skipped: 0 });
    stream.binaryFiles.length = 0;
    stream.notes.length = 0;
    stream.warnings.length = 0;
    this.notes = new Notes(stream.notes, stream.warnings);
    this.readPair = options.compat ? compatReader(options) : new PairReader(options, this.notes).read;
    this.cutter = new PieceCutter(stream.stats);
    const mark = options.lines ? '\n' : options.separator;
    if (mark) this.separator = new Separator(mark);
  }

  async *read(sources: string[]): AsyncGenerator<DataItem> {
    checkChoices(this.options);
    try {
      yield* this.options.targets ? this.readParallel(sources) : this.readFiles(sources);
    } finally {
      this.notes.summarize();
    }
  }

  private async *readFiles(sources: string[]): AsyncGenerator<DataItem> {
    const { options, notes } = this;
    const files = await findFiles(sources, options, notes);
    if (options.raw) for (const { path } of files) yield* this.readRaw(path);
    else yield* new InputWalk(this.readFile.bind(this), options, notes, this.stream.binaryFiles).read(files);
    if (options.separator && !this.separator?.found) {
      notes.add('hints on formats', `The separator "${printable(options.separator)}" occurs nowhere in the data.`);
    }
    const hint = this.parallelHint.sentence();
    if (hint) notes.add('hints on formats', hint);
  }

  private async *readParallel(sources: string[]): AsyncGenerator<DataItem> {
    const { options, notes, stream } = this;
    for (const paths of await parallelFiles(sources, options, notes)) {
      stream.stats.files += paths.length;
      for await (const { file, place, prompt, completion } of linePairs(paths, options, notes)) {
        const [hasPrompt, hasCompletion] = [prompt, completion].map((line) => /\S/.test(line));
        if (hasCompletion && !hasPrompt) {
          stream.stats.skipped++;
          notes.found(NO_SOURCE, file);
        } else yield* this.pairOf({ value: { prompt, completion: hasCompletion ? completion : '' }, place }, file);
      }
    }
  }

  private async *readRaw(path: string): AsyncGenerator<DataItem> {
    this.stream.stats.files++;
    this.origin = { source: nameOf(path), place: null };
    for await (const chunk of rawChunks(path)) yield* this.piecesOf(chunk, chunk.length === 0, false);
    yield* this.piecesOf(new Uint8Array(), true, true);
  }

  private *piecesOf(bytes: Uint8Array, blank: boolean, last: boolean): Generator<DataItem> {
    for (const piece of this.cutter.add(bytes, blank, last)) {
      yield this.whole && piece.first ? { ...piece, origin: this.meet('text', this.origin as Origin) } : piece;
    }
    if (last) this.origin = undefined;
  }

  private meet(kind: 'text' | 'pair', origin: Origin): Origin {
    this.kinds[kind] ??= origin;
    const { text, pair } = this.kinds;
    if (!text || !pair) return origin;
    const [first, second] = [pair, text].map(({ source, place }) => (place ? `${source}, ${place}` : source));
    throw new InputError(
      `${first} is a prompt with its completion, and ${second} is plain text. Give one kind at a time.`,
    );
  }

  private *pairOf(record: PlacedRecord, source: string): Generator<Conversation> {
    if (this.separator) throw new InputError(`${record.place}: a pair cannot be cut. Drop --lines or --separator.`);
    const { stats } = this.stream;
    const messages = this.readPair(record, source);
    if (messages.length === 0) return void stats.skipped++;
    stats.documents++;
    for (const { content } of messages) stats.bytes += Buffer.byteLength(content);
    yield { messages, origin: this.meet('pair', originOf(source, record.place)) };
  }

  private async *readFile(source: ByteSource, { found, amongText }: FoundFile): AsyncGenerator<DataItem> {
    const { separator, notes } = this;
    const { encoding, format, textField = 'text' } = this.options;
    const pairs = this.whole ? this.options : undefined;
    const named = namesFields(this.options);
    // A field that the user named must be there, or a slip in its name would turn the records into prose.
    const mayBeStray = found && !format && (isSettings(source.path) || (amongText && textField === 'text'));
    const wanted = named ? { columns: namedColumns(this.options) } : { textField, columns: [textField], mayBeStray };
    const options = { encoding, format, ...wanted, pairs, isSplit: Boolean(separator), notes };
    const namesPair = byNames((names) => {
      if (holdsPair(names, this.options)) return true;
      noteTextRecord(names, this.options, notes, source.name);
      return false;
    });
    const isPair = ({ value }: PlacedRecord): boolean => {
      const fields = pairs && fieldsOf(value);
      return named || (isObject(fields) && namesPair(keysOf(fields)));
    };
    this.stream.stats.files++;
    try {
      for await (const batch of readBatches(source, options)) {
        for (const item of batch) {
          if ('place' in item && isPair(item)) {
            for (const pair of this.pairOf(item, source.name)) yield pair;
            continue;
          }
          const part: TextPart =
            'place' in item ? { text: textOf(item, textField), last: true, from: item.place } : item;
          if (pairs && !('place' in item) && !item.from) this.parallelHint.add(source.name, countLineBreaks(item.text));
          for (const { text, last, line } of separator?.cut(part) ?? [part]) {
            if (pairs) this.origin ??= originOf(source.name, part.from, line);
            for (const piece of this.piecesOf(utf8.encode(text), !/\S/.test(text), last)) yield piece;
          }
        }
      }
    } catch (error) {
      if (error instanceof BinaryFileError) this.stream.stats.files--;
      throw error;
    }
  }
}

function streamOf(sources: string[], options: DataOptions, whole: boolean): DocumentStream<DataItem> {
  const stream: DocumentStream<DataItem> = {
    stats: { files: 0, documents: 0, bytes: 0, skipped: 0 },
    binaryFiles: [],
    notes: [],
    warnings: [],
    [Symbol.asyncIterator]: () => new Pass(stream, options, whole).read(sources),
  };
  return stream;
}

/** Streams the documents of files, folders, archives, glob patterns and `-` (standard input), in a fixed order. */
export function readDocuments(sources: string[], options: ReadOptions = {}): DocumentStream {
  checkSources(sources, 'readDocuments: the sources');
  checkReadOptions(options, 'readDocuments');
  return streamOf(sources, options, false) as DocumentStream;
}

/**
 * As `readDocuments`, but says where each document is from, and also reads prompts with completions, and chats.
 * The sources must hold either texts or conversations.
 */
export function readData(sources: string[], options: DataOptions = {}): DocumentStream<DataItem> {
  checkSources(sources, 'readData: the sources');
  checkReadOptions(options, 'readData', PAIR_OPTIONS);
  return streamOf(sources, options, true);
}
