// Pairs and chats in a stream of ids: each is one document, as `encodeTurns` writes it, followed by EOS.
import type { Template } from '@entropy-moe/blt-model';
import { decode, decodeTurns, EOS, InputError, PAD, turnsOf } from '@entropy-moe/core';
import type { Pair } from '@entropy-moe/eval';
import { CHUNK, type IdStream } from '../../batches/stream.js';

/** Where an example lies in its corpus. */
interface Span {
  start: number;
  length: number;
}

/** Some of a corpus's examples, end to end. */
export class ExampleStream implements IdStream {
  readonly count: number;
  readonly length: number;
  /** [count + 1]: where each example begins in this stream. */
  readonly offsets: Float64Array;
  private readonly starts: Float64Array;

  constructor(
    private readonly corpus: IdStream,
    spans: Span[],
  ) {
    this.count = spans.length;
    this.starts = Float64Array.from(spans, ({ start }) => start);
    this.offsets = new Float64Array(spans.length + 1);
    for (const [i, { length }] of spans.entries()) this.offsets[i + 1] = this.offsets[i] + length;
    this.length = this.offsets[spans.length];
  }

  get longest(): number {
    return this.offsets.reduce((most, end, i) => Math.max(most, end - this.offsets[Math.max(0, i - 1)]), 0);
  }

  read(start: number, end: number): Int32Array {
    const { offsets, starts } = this;
    let [first, high] = [0, this.count];
    while (high - first > 1) {
      const middle = (first + high) >>> 1;
      [first, high] = offsets[middle] <= start ? [middle, high] : [first, middle];
    }
    const ids = new Int32Array(end - start);
    for (let at = start, next = first + 1; at < end; first = next++) {
      // Neighbours in the corpus are read at once.
      const shift = starts[first] - offsets[first];
      while (offsets[next] < end && starts[next] - offsets[next] === shift) next++;
      const to = Math.min(end, offsets[next]);
      ids.set(this.corpus.read(at + shift, to + shift), at - start);
      at = to;
    }
    return ids;
  }

  /** The first examples that fit in `ids`, and at least one. */
  *pairs(ids = Number.POSITIVE_INFINITY): Generator<Pair> {
    const { offsets, count } = this;
    for (let i = 0; i < count && (i === 0 || offsets[i + 1] <= ids); i++) {
      yield { messages: decodeTurns(this.read(offsets[i], offsets[i + 1])) };
    }
  }
}

/** For each id of an example, the next one if that belongs to an answer or ends it, and otherwise PAD. */
export function answerTargets(ids: Int32Array): Int32Array {
  const targets = new Int32Array(ids.length).fill(PAD);
  for (const { role, start, end } of turnsOf(ids)) {
    if (role === 'assistant') targets.set(ids.subarray(start, end + 1), start - 1);
  }
  return targets;
}

interface Surveyed extends Span {
  /** Hashes of all before the first answer, and of the whole. */
  promptKey: number;
  key: number;
  hasHistory: boolean;
  /** Its system messages, joined. */
  system: string | null;
}

function hashOf(ids: Int32Array): number {
  let hash = 0;
  for (let t = 0; t < ids.length; t++) hash = Math.imul((hash ^ (hash >>> 15)) + ids[t], 0x9e3779b1);
  return Math.imul(hash ^ (hash >>> 16), 0x85ebca6b) >>> 0;
}

function survey(corpus: IdStream): Surveyed[] {
  const found: Surveyed[] = [];
  for (let at = 0, size = CHUNK; at < corpus.length; ) {
    const chunk = corpus.read(at, Math.min(at + size, corpus.length));
    let from = 0;
    for (let end = chunk.indexOf(EOS) + 1; end > 0; from = end, end = chunk.indexOf(EOS, end) + 1) {
      const ids = chunk.subarray(from, end);
      const turns = turnsOf(ids);
      const answers = turns.filter(({ role }) => role === 'assistant');
      const systems = turns
        .filter(({ role }) => role === 'system')
        .map(({ start, end }) => decode(ids.subarray(start, end)));
      const system = systems.length > 0 ? systems.map((bytes) => new TextDecoder().decode(bytes)).join('\n') : null;
      const keys = { promptKey: hashOf(ids.subarray(0, answers[0].start)), key: hashOf(ids) };
      // One copy of a system message serves all the examples in a row that have it.
      const last = found.at(-1)?.system;
      found.push({
        start: at + from,
        length: ids.length,
        ...keys,
        hasHistory: answers.length > 1,
        system: system === last ? last : system,
      });
    }
    [at, size] = [at + from, from === 0 ? 2 * size : CHUNK];
  }
  return found;
}

/** Enough to know an exact-match rate to about one point. */
const MOST_HELD_OUT = 2000;

/**
 * Draws a tenth of the examples by their hashes, so the draw is random and yet the same for any order of the file.
 * Examples with the same prompt stay together, unless the prompts are too few for that.
 */
function drawHeldOut(examples: Surveyed[], mostBytes: number): Surveyed[] {
  const wanted = Math.min(MOST_HELD_OUT, Math.ceil(examples.length / 10));
  for (const key of ['promptKey', 'key'] as const) {
    const sorted = examples.toSorted((a, b) => a[key] - b[key]);
    const drawn: Surveyed[] = [];
    for (
      let from = 0, to = 1, bytes = 0;
      from < sorted.length && drawn.length < wanted && bytes < mostBytes;
      from = to++
    ) {
      while (sorted[to]?.[key] === sorted[from][key]) to++;
      if (to - from > wanted) continue;
      for (const example of sorted.slice(from, to)) bytes += drawn[drawn.push(example) - 1].length;
    }
    if (drawn.length > 0) return drawn;
  }
  return examples.slice(0, wanted);
}

export interface ExampleSplit {
  training: ExampleStream;
  heldOut: ExampleStream;
  template: Template;
  /** Examples that are longer than the model's context, and are left out. */
  tooLong: { count: number; longest: number };
  /** The share of the held-out examples that are also trained on. */
  shared: number;
}

export function splitExamples(
  data: IdStream,
  val: IdStream | undefined,
  contextBytes: number,
  heldOutBytes: number,
): ExampleSplit {
  const all = survey(data);
  const fitting = all.filter(({ length }) => length <= contextBytes);
  const tooLong = {
    count: all.length - fitting.length,
    longest: all.reduce((most, { length }) => Math.max(most, length), 0),
  };
  if (fitting.length < (val ? 1 : 2)) {
    const remedy =
      tooLong.count > 0
        ? `${tooLong.count} of them ${tooLong.count === 1 ? 'is' : 'are'} longer than ${contextBytes} bytes: add --set contextBytes=${tooLong.longest}.`
        : 'Useful models start at some dozens.';
    throw new InputError(`Too few examples: training needs one${val ? '' : ', and one to hold out'}. ${remedy}`);
  }
  const heldOut = val ? survey(val) : drawHeldOut(fitting, heldOutBytes);
  const drawn = new Set(heldOut);
  const training = fitting.filter((example) => !drawn.has(example));
  const seen = new Set(training.map(({ key }) => key));
  const [{ system }] = training;
  return {
    training: new ExampleStream(data, training),
    heldOut: new ExampleStream(val ?? data, heldOut),
    template: {
      history: training.some(({ hasHistory }) => hasHistory),
      system: training.some((example) => example.system !== null),
      defaultSystem: training.every((example) => example.system === system) ? system : null,
    },
    tooLong,
    shared: heldOut.filter(({ key }) => seen.has(key)).length / heldOut.length,
  };
}
