// The half of `eval` that scores texts or pairs, and may write a line for each of them.

import { createReadStream, existsSync } from 'node:fs';
import { type FileHandle, open, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import type { BltModel } from '@entropy-moe/blt-model';
import { InputError, messageOf } from '@entropy-moe/core';
import { type Conversation, type DataItem, type Origin, readData } from '@entropy-moe/data';
import type { BitsPerByte, Document, PairScores } from '@entropy-moe/eval';
import { type DataFlags, dataOptionsOf, type PairFlags } from '../options.js';
import { describePairScores, note, send, withCommas } from '../output.js';

export interface ScoreFlags extends DataFlags, PairFlags {
  perDocument?: string;
}

export type DataReport = (BitsPerByte | PairScores) & { skipped: number };

type Write = (record: object) => Promise<void>;

/** Bytes of a document that its line shows. */
const START_BYTES = 100;
const BUFFER_LENGTH = 2 ** 16;

async function scoreTexts(model: BltModel, pieces: AsyncIterable<DataItem>, write?: Write): Promise<BitsPerByte> {
  const { bitsPerByte } = await import('@entropy-moe/eval');
  if (!write) return bitsPerByte(model, pieces as AsyncIterable<Document>);
  // A document's score comes once the next one has begun.
  const begun: (Partial<Origin> & { start: string })[] = [];
  async function* noting(): AsyncGenerator<Document> {
    for await (const piece of pieces as AsyncIterable<Exclude<DataItem, Conversation>>) {
      const start = piece.first && new TextDecoder().decode(piece.bytes.subarray(0, START_BYTES), { stream: true });
      if (start !== false) begun.push({ ...piece.origin, start });
      yield piece;
    }
  }
  const onDocument = (score: object): Promise<void> => {
    const { start, ...origin } = begun.shift() ?? {};
    return write({ ...origin, ...score, start });
  };
  return bitsPerByte(model, noting(), { onDocument });
}

async function scoreItems(
  model: BltModel,
  items: AsyncIterable<DataItem>,
  write?: Write,
): Promise<BitsPerByte | PairScores> {
  const iterator = items[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncGenerator<DataItem> {
    if (!first.done) yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  if (first.done || !('messages' in first.value)) {
    if (model.config.template && !first.done) note('warning: this model was trained on pairs, and this is plain text');
    return scoreTexts(model, all(), write);
  }
  const { evaluatePairs } = await import('@entropy-moe/eval');
  return evaluatePairs(model, all() as AsyncIterable<Conversation>, {
    onAnswer: ({ bitsPerByte, bytes, ...texts }, { origin }) =>
      write?.({ ...origin, bitsPerByte, bytes, exactMatch: texts.answer === texts.completion, ...texts }),
  });
}

/** Writes under another name, so that a failure leaves an earlier file of scores as it was. */
async function withLinesIn<Result>(path: string, work: (write: Write) => Promise<Result>): Promise<Result> {
  if (path === '-') return work((record) => send(`${JSON.stringify(record)}\n`));
  const fail = (error: unknown): never => {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}.`);
  };
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}`);
  const file: FileHandle = await open(partial, 'w').catch(fail);
  let lines = '';
  async function flush(): Promise<void> {
    await file.appendFile(lines).catch(fail);
    lines = '';
  }
  try {
    const result = await work(async (record) => {
      lines += `${JSON.stringify(record)}\n`;
      if (lines.length > BUFFER_LENGTH) await flush();
    });
    await flush();
    await file.close();
    await rename(partial, path).catch(fail);
    return result;
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}

/** `--per-document notes.jsonl` is an easy slip for a file of data, so only earlier scores are replaced. */
export async function checkReplaceable(path?: string): Promise<void> {
  if (path === undefined || path === '-' || !existsSync(path)) return;
  if ((await stat(path)).isFile()) {
    const start = await text(createReadStream(path, { end: BUFFER_LENGTH }));
    if (start === '' || /^\{"source":.*"place":.*"bitsPerByte":/.test(start)) return;
  }
  throw new InputError(
    `--per-document would replace ${path}, which is not a file of scores. Name a new file, or - for standard output.`,
  );
}

export async function scoreData(model: BltModel, data: string[], flags: ScoreFlags): Promise<DataReport> {
  const { perDocument } = flags;
  // Earlier scores in a folder of data are not data.
  const exclude = perDocument && perDocument !== '-' && existsSync(perDocument) ? [perDocument] : undefined;
  const items = readData(data, { ...dataOptionsOf(flags), exclude });
  const scoring = perDocument
    ? withLinesIn(perDocument, (write) => scoreItems(model, items, write))
    : scoreItems(model, items);
  // The notes may explain a failure too.
  const result = await scoring.finally(() => {
    for (const sentence of items.notes) note(sentence);
  });
  const { skipped } = items.stats;
  if (skipped > 0)
    note(`skipped ${withCommas(skipped)} ${'answers' in result ? 'without a completion' : 'empty documents'}`);
  return { ...result, skipped };
}

export async function describeData(result: DataReport): Promise<string> {
  if ('answers' in result) {
    const { describeAnswers } = await import('@entropy-moe/eval');
    return `${describePairScores(result)}\n\n${describeAnswers(result.answers)}`;
  }
  const { bitsPerByte, bytes, documents } = result;
  const size = `${withCommas(bytes)} bytes in ${withCommas(documents)} document${documents === 1 ? '' : 's'}`;
  return `${bitsPerByte.toFixed(4)} bits per byte (${size})`;
}
