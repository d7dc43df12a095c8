import type { Pair } from '@entropy-moe/eval';
import { exampleOrder } from '../../batches/row-order.js';
import type { IdStream } from '../../batches/stream.js';
import type { TextPair } from '../templates/examples.js';
import { type EncodedExample, messagesOf, readExample, textOf, withoutMarks } from './encoding.js';

/** Where an example lies in its corpus. */
export interface Span {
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
    return withoutMarks(ids);
  }

  example(index: number): EncodedExample {
    const start = this.starts[index];
    return readExample(this.corpus.read(start, start + this.offsets[index + 1] - this.offsets[index]));
  }

  /** An example's last answer that is learnt, with the turn before it. */
  textPair(index: number): TextPair {
    const { ids, turns } = this.example(index);
    const last = turns.findLastIndex(({ learnt }) => learnt);
    const [prompt, completion] = [turns[last - 1], turns[last]].map((turn) =>
      turn ? textOf(ids.subarray(turn.start, turn.end)) : '',
    );
    return { prompt, completion };
  }

  /** The numbers of the examples in a random order, which is always the same. It ends after `most`, or once they have so many `ids`. */
  *shuffled(most = this.count, ids = this.length): Generator<number> {
    const order = exampleOrder(this.count, 'sample');
    for (let turn = 0, length = 0; turn < Math.min(most, this.count) && length < ids; turn++) {
      const index = order(turn);
      length += this.offsets[index + 1] - this.offsets[index];
      yield index;
    }
  }

  /** The first examples that fit in `ids`, and at least one. */
  *pairs(ids = Number.POSITIVE_INFINITY): Generator<Pair> {
    const { offsets, count } = this;
    for (let i = 0; i < count && (i === 0 || offsets[i + 1] <= ids); i++) {
      yield { messages: messagesOf(this.example(i)) };
    }
  }
}
