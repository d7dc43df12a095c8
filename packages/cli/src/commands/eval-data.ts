// The half of `eval` that scores texts or pairs, and may write a line for each of them.

import { existsSync } from 'node:fs';
import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { type Conversation, type DataItem, type Origin, readData } from '@entropy-moe/data';
import type { BitsPerByte, Document, PairOptions, PairScores } from '@entropy-moe/eval';
import type { AnswerOptions } from '../answer-options.js';
import { type DataFlags, dataOptionsOf, type PairFlags } from '../options.js';
import { note, withCommas } from '../output.js';
import { describeComparison, describeConfidence, describePairScores } from '../pair-scores.js';
import { AnswerCount } from '../status-line.js';
import { Tally, warn } from '../warnings.js';
import { type WriteRow, withRowsIn, writePlot } from './eval-outputs.js';

export interface ScoreFlags extends DataFlags, PairFlags {
  perDocument?: string;
  train?: string[];
  plot?: string;
}

export type DataReport = (BitsPerByte | PairScores) & { skipped: number; warnings: string[] };

/** Bytes of a document that its line shows. */
const START_BYTES = 100;

async function scoreTexts(model: BltModel, pieces: AsyncIterable<DataItem>, write?: WriteRow): Promise<BitsPerByte> {
  const { bitsPerByte } = await import('@entropy-moe/eval');
  if (!write) return bitsPerByte(model, pieces as AsyncIterable<Document>);
  // A document's score comes once the next one has begun.
  const begun: { origin?: Origin; start: number[] }[] = [];
  async function* noting(): AsyncGenerator<Document> {
    for await (const piece of pieces as AsyncIterable<Exclude<DataItem, Conversation>>) {
      if (piece.first) begun.push({ origin: piece.origin, start: [] });
      // The first piece may be short, where a read ended.
      const { start } = begun[begun.length - 1];
      start.push(...piece.bytes.subarray(0, START_BYTES - start.length));
      yield piece;
    }
  }
  const onDocument = (score: object): Promise<void> => {
    const [{ origin, start }] = begun.splice(0, 1);
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    return write({ ...origin, ...score, start: decoder.decode(Uint8Array.from(start), { stream: true }) });
  };
  return bitsPerByte(model, noting(), { onDocument, surprise: true });
}

type Training = PairOptions['training'];

/** What the baselines learn from: the files that were named, or else the examples in the model's training folder. */
async function trainingOf(source: string, model: BltModel, flags: ScoreFlags): Promise<Training> {
  const { train } = flags;
  if (train) {
    return (async function* pairs(): AsyncGenerator<Conversation> {
      let count = 0;
      for await (const item of readData(train, { ...dataOptionsOf(flags), targets: undefined })) {
        if (!('messages' in item))
          throw new InputError(
            `--train ${train.join(', ')}: expected prompts with completions, but this is plain text.`,
          );
        count++;
        yield item;
      }
      if (count === 0)
        throw new InputError(`--train ${train.join(', ')}: there is no example with a completion in it.`);
    })();
  }
  const { readTrainingExamples } = await import('@entropy-moe/trainer/node');
  try {
    const stored = readTrainingExamples(source, model.config);
    if (!stored) note('For baselines that look an answer up, name the training examples with --train.');
    return stored;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`${error.message}. For baselines that look an answer up, name the training examples with --train.`);
    return undefined;
  }
}

async function scoreItems(
  model: BltModel,
  { training, answering, plot }: { training(): Promise<Training>; answering: AnswerOptions; plot?: string },
  items: AsyncIterable<DataItem>,
  longPrompts: Tally,
  write?: WriteRow,
): Promise<BitsPerByte | PairScores> {
  const iterator = items[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncGenerator<DataItem> {
    if (!first.done) yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  if (first.done || !('messages' in first.value)) {
    if (!first.done && (plot || Object.values(answering).some((value) => value !== undefined))) {
      const flags = '--best, --min-confidence, --plot and a required form';
      throw new InputError(`${flags} are for prompts with completions, but this is plain text. Leave them out.`);
    }
    if (model.config.template && !first.done) note('warning: this model was trained on pairs, and this is plain text');
    return scoreTexts(model, all(), write);
  }
  const { evaluatePairs } = await import('@entropy-moe/eval');
  const progress = new AnswerCount(Boolean(write) && process.stdout.isTTY);
  return evaluatePairs(model, all() as AsyncIterable<Conversation>, {
    ...answering,
    training: model.config.template && (await training()),
    onAnswer({ bitsPerByte, bytes, warnings, ...texts }, { origin }) {
      progress.add();
      longPrompts.add([origin.source, origin.place].filter(Boolean).join(', '), warnings);
      return write?.({ ...origin, bitsPerByte, bytes, exactMatch: texts.answer === texts.completion, ...texts });
    },
  }).finally(() => progress.clear());
}

export async function scoreData(
  source: string,
  model: BltModel,
  data: string[],
  flags: ScoreFlags,
  answering: AnswerOptions,
): Promise<DataReport> {
  const { perDocument, plot } = flags;
  // Earlier scores in a folder of data are not data.
  const exclude = perDocument && perDocument !== '-' && existsSync(perDocument) ? [perDocument] : undefined;
  const items = readData(data, { ...dataOptionsOf(flags), exclude });
  const longPrompts = new Tally();
  const forPairs = { training: (): Promise<Training> => trainingOf(source, model, flags), answering, plot };
  const scoring = perDocument
    ? withRowsIn(perDocument, (write) => scoreItems(model, forPairs, items, longPrompts, write))
    : scoreItems(model, forPairs, items, longPrompts);
  // The notes may explain a failure too.
  const result = await scoring.finally(() => {
    items.notes.forEach(note);
    items.warnings.forEach(warn);
  });
  if (plot && 'answers' in result) await writePlot(plot, result);
  const { skipped } = items.stats;
  if (skipped > 0)
    note(`skipped ${withCommas(skipped)} ${'answers' in result ? 'without a completion to score' : 'empty documents'}`);
  const { baselineWarnings } = await import('@entropy-moe/eval');
  const warnings = [...longPrompts.warnings, ...('answers' in result ? baselineWarnings(result) : [])];
  warnings.forEach(warn);
  return { ...result, skipped, warnings: [...items.warnings, ...warnings] };
}

function describeBest({ bestExactMatch }: PairScores): string[] {
  if (bestExactMatch === 1) return [];
  const percent = Math.min(99.9, 100 * bestExactMatch).toFixed(1);
  return [`Some prompts come with different completions, so the best possible exact match is ${percent}%.`];
}

export async function describeData(result: DataReport): Promise<string> {
  if ('answers' in result) {
    const { describeAnswers } = await import('@entropy-moe/eval');
    const scores = [
      describePairScores(result),
      ...describeBest(result),
      ...describeConfidence(result),
      ...(await describeComparison(result)),
    ];
    return `${scores.join('\n')}\n\n${describeAnswers(result.answers)}`;
  }
  const { bitsPerByte, bytes, documents } = result;
  const size = `${withCommas(bytes)} bytes in ${withCommas(documents)} document${documents === 1 ? '' : 's'}`;
  return `${bitsPerByte.toFixed(4)} bits per byte (${size})`;
}
