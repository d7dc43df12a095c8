import { END_OF_TURN, encode, PAD, Random } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import { exampleOrder } from '../../batches/row-order.js';
import type { Example } from '../../optimize/objective.js';
import { rowStride, type TrainingConfig } from '../../settings/config.js';
import type { PairMaker } from '../templates/made-up.js';
import type { Turn } from './encoding.js';
import type { ExampleStream } from './examples.js';

/** For each id of an example, the next one if that belongs to an answer that is learnt or ends it, and otherwise PAD. */
export function answerTargets(ids: Int32Array, turns: Turn[]): Int32Array {
  const targets = new Int32Array(ids.length).fill(PAD);
  for (const { learnt, start, end } of turns) if (learnt) targets.set(ids.subarray(start, end + 1), start - 1);
  return targets;
}

/** The example with other words in its last two turns, and no loss on what may have depended on the old ones. */
function madeUp(text: ExampleStream, index: number, maker: PairMaker, random: Random): Example | undefined {
  const { ids: real, turns } = text.example(index);
  const made =
    turns.length > 1 && turns[turns.length - 1].learnt ? maker.make(text.textPair(index), random) : undefined;
  if (!made) return undefined;
  const [question, answer] = turns.slice(-2);
  const bytesOf = (part: string): Int32Array => encode(part, { bos: false });
  const prompt = packIds([
    real.subarray(0, question.start),
    bytesOf(made.prompt),
    real.subarray(question.end, answer.start),
  ]);
  const pieces = made.answer.map((piece) => bytesOf(piece.text));
  const learnt = pieces.map((ids, i) => (made.answer[i].certain ? ids : ids.map(() => PAD)));
  return {
    ids: packIds([prompt, ...pieces]),
    targets: packIds([new Int32Array(prompt.length - 1).fill(PAD), ...learnt, Int32Array.of(END_OF_TURN)]),
  };
}

/** How many of some sequences go into a micro-batch: as many as hold the bytes of its rows, on average. */
export const sequencesEach = (config: TrainingConfig, { count, length }: { count: number; length: number }): number =>
  Math.max(1, Math.round((config.rows * rowStride(config) * count) / length));

/** Whole examples in place of rows. */
export function wholeExamples(
  text: ExampleStream,
  entropies: StreamEntropies,
  config: TrainingConfig,
  makerOf: () => PairMaker,
): MicroBatches {
  const { offsets, count } = text;
  const { augmentation = 0, seed } = config;
  const each = sequencesEach(config, text);
  const order = exampleOrder(count, `examples ${seed}`);
  return async (microBatch) => {
    const random = new Random(seed, 'augmentation', microBatch);
    const drawn = Array.from({ length: each }, (_, i) => order(microBatch * each + i));
    const made = drawn.map((i) => (random.uniform() < augmentation ? madeUp(text, i, makerOf(), random) : undefined));
    const chosen = drawn.filter((_, row) => !made[row]);
    // The last turn's end is only a target, and EOS not even that.
    const values = await entropies.read(chosen.map((i) => [offsets[i], offsets[i + 1] - 2]));
    const real = chosen.map((i, row) => {
      const { ids, turns } = text.example(i);
      return { ids: ids.subarray(0, -2), targets: answerTargets(ids, turns).subarray(0, -2), entropies: values[row] };
    });
    return chosen.length === each
      ? real
      : [...real, ...(await entropies.attachTo(made.filter((row) => row !== undefined)))];
  };
}
