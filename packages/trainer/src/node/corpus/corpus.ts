// Users' documents are read once into a file of 16-bit ids, named by its content, from which rows are read at random.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { resolve } from 'node:path';
import { BOS, BYTE_OFFSET, EOS, InputError } from '@entropy-moe/core';
import {
  type DataItem,
  type DocumentStream,
  listSources,
  type DataOptions as ReadOptions,
  readData,
  type SourceFile,
} from '@entropy-moe/data';
import { bytesOf } from '@entropy-moe/tensor-files';
import { ownerTag } from '@entropy-moe/tensor-files/node';
import { z } from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import type { IdStream } from '../../batches/stream.js';
import { storeExample } from '../../data/pairs/encoding.js';
import { cachePath, inCache, notePath, readNote, trimCache, writeAll, writeNote } from './cache.js';

export interface CorpusFacts {
  /** SHA-256 of the ids: the same for the same documents, however they were saved. */
  digest: string;
  bytes: number;
  documents: number;
  /** Documents that were empty or null, and pairs without an answer to learn. */
  skipped: number;
  /** Files in a folder that were passed over because they hold no text. */
  binaryFiles: number;
  /** Only if the documents are pairs or chats: how many messages they hold. */
  turns?: number;
}

const whole = z.int().nonnegative();
export const factsSchema = z.object({
  digest: z.string().regex(/^[0-9a-f]{64}$/),
  bytes: whole,
  documents: whole,
  skipped: whole,
  binaryFiles: whole,
  turns: whole.optional(),
});

const readingSchema = z.object({ facts: factsSchema, notes: z.array(z.string()), warnings: z.array(z.string()) });

export interface IngestOptions {
  read?: ReadOptions;
  signal?: AbortSignal;
  /** Called now and then with the bytes read so far. */
  onRead?(bytes: number): void;
}

/** Raise it when the same files give other documents or notes than before, so that they are read again. */
const READING_VERSION = 4;
const BUFFER_IDS = 2 ** 19;
/** A file changed more recently than this could change again within the same tick of its clock. */
const SETTLED_MS = 2000;

export class Corpus implements IdStream {
  readonly length: number;
  /** What the reader had to say about the files. */
  notes: string[] = [];
  /** What it found that the user probably does not want. */
  warnings: string[] = [];

  constructor(
    readonly facts: CorpusFacts,
    private readonly descriptor: number,
  ) {
    this.length = facts.bytes + 2 * (facts.documents + (facts.turns ?? 0));
  }

  /** The corpus with these facts, if the cache has it whole. */
  static cached(facts: CorpusFacts): Corpus | undefined {
    let corpus: Corpus | undefined;
    try {
      corpus = new Corpus(facts, fs.openSync(cachePath(`${facts.digest}.ids`), 'r'));
      fs.futimesSync(corpus.descriptor, new Date(), new Date());
    } catch {
      // It is missing, or belongs to another user and cannot be marked as used.
    }
    if (corpus && fs.fstatSync(corpus.descriptor).size === 2 * corpus.length) return corpus;
    corpus?.close();
    return undefined;
  }

  read(start: number, end: number): Int32Array {
    const ids = new Uint16Array(end - start);
    if (fs.readSync(this.descriptor, ids, 0, ids.byteLength, 2 * start) === ids.byteLength) return new Int32Array(ids);
    throw new InputError('The cached copy of the data was cut short while it was in use. Run again with --resume.');
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }
}

/** Writes the ids of all documents. */
async function writeIds(
  documents: DocumentStream<DataItem>,
  descriptor: number,
  options: IngestOptions,
): Promise<Pick<CorpusFacts, 'digest' | 'turns'>> {
  let turns = 0;
  const hash = createHash('sha256');
  const buffer = new Uint16Array(BUFFER_IDS);
  let filled = 0;
  const flush = (): void => {
    options.signal?.throwIfAborted();
    const bytes = bytesOf(buffer.subarray(0, filled));
    hash.update(bytes);
    inCache(() => writeAll(descriptor, bytes));
    filled = 0;
    options.onRead?.(documents.stats.bytes);
  };
  const put = (id: number): void => {
    buffer[filled++] = id;
    if (filled === BUFFER_IDS) flush();
  };
  for await (const item of documents) {
    if ('messages' in item) {
      for (const id of storeExample(item.messages)) put(id);
      turns += item.messages.length;
      continue;
    }
    const { bytes, first, last } = item;
    if (first) put(BOS);
    for (let i = 0; i < bytes.length; i++) put(bytes[i] + BYTE_OFFSET);
    if (last) put(EOS);
  }
  flush();
  return { digest: hash.digest('hex'), ...(turns > 0 && { turns }) };
}

/** Gives up on `work` at once, even if it is waiting for standard input. */
function untilAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((done, fail) => {
    const abort = (): void => fail(signal?.reason);
    signal?.addEventListener('abort', abort);
    work.then(done, fail).finally(() => signal?.removeEventListener('abort', abort));
    if (signal?.aborted) abort();
  });
}

async function ingest(sources: string[], options: IngestOptions): Promise<Corpus> {
  const partial = cachePath(`${ownerTag()}.partial`);
  const descriptor = inCache(() => fs.openSync(partial, 'w+', 0o600));
  try {
    const stream = readData(sources, options.read);
    const written = await untilAborted(writeIds(stream, descriptor, options), options.signal);
    const { bytes, documents, skipped } = stream.stats;
    const facts = { ...written, bytes, documents, skipped, binaryFiles: stream.binaryFiles.length };
    const remarks = { notes: stream.notes, warnings: stream.warnings };
    const earlier = Corpus.cached(facts);
    if (earlier) {
      fs.closeSync(descriptor);
      return Object.assign(earlier, remarks);
    }
    inCache(() => {
      fs.fdatasyncSync(descriptor);
      if (fs.existsSync(partial)) fs.renameSync(partial, cachePath(`${facts.digest}.ids`));
    });
    return Object.assign(new Corpus(facts, descriptor), remarks);
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

type SourceStats = SourceFile & { stats?: fs.Stats };

/** The files that the sources and their targets stand for. Pipes have no `stats`. */
async function statSources(sources: string[], read?: ReadOptions): Promise<SourceStats[]> {
  const files = [...(await listSources(sources, read)), ...(await listSources([read?.targets ?? []].flat()))];
  return files.map((file) => {
    const stats = /^(-|\/dev\/(stdin|fd\/\d+))$/.test(file.path) ? undefined : fs.statSync(file.path);
    return stats?.isFile() ? { ...file, stats } : file;
  });
}

export const canReadAgain = async (sources: string[]): Promise<boolean> =>
  (await statSources(sources)).every(({ stats }) => stats !== undefined);

/** Where the reading of exactly these unchanged files is noted; undefined for pipes and for files still changing. */
function readingNote(files: SourceStats[], read: ReadOptions = {}): string | undefined {
  const hash = createHash('sha256');
  for (const { path, found, stats } of files) {
    if (!stats || Date.now() - stats.ctimeMs < SETTLED_MS) return undefined;
    // Notes name a file as the user spelt it.
    hash.update(JSON.stringify([path, resolve(path), found, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs]));
  }
  return notePath([manifest.version, READING_VERSION, read, hash.digest('hex')]);
}

/** Refuses at once what would fill the disk later. Only plain text tells its size before it is read. */
function checkRoom(files: SourceStats[], { raw, format }: ReadOptions = {}): void {
  const plain = files.filter(({ path }) => raw || (/\.txt$/i.test(path) && (format ?? 'text') === 'text'));
  const needed = 2 * plain.reduce((sum, { stats }) => sum + (stats?.size ?? 0), 0);
  inCache(() => {
    const { blocks, bavail, bsize } = fs.statfsSync(cachePath(''));
    // Some network file systems report no blocks at all.
    if (blocks === 0 || bavail * bsize >= needed) return;
    const [need, free] = [needed, bavail * bsize].map((bytes) => Math.ceil(bytes / 1e6).toLocaleString('en-US'));
    throw new Error(`the data takes ${need} MB there, and ${free} MB are free`);
  });
}

/** The documents of files, folders, globs or standard input. Unchanged files are not read twice. Close it when done. */
export async function openCorpus(sources: string[], options: IngestOptions = {}): Promise<Corpus> {
  const files = await statSources(sources, options.read);
  const note = readingNote(files, options.read);
  const reading = note && readNote(note, readingSchema);
  const known = reading && Corpus.cached(reading.facts);
  if (known) return Object.assign(known, { notes: reading.notes, warnings: reading.warnings });
  trimCache([]);
  checkRoom(files, options.read);
  const corpus = await ingest(sources, options);
  if (note) writeNote(note, { facts: corpus.facts, notes: corpus.notes, warnings: corpus.warnings });
  return corpus;
}
