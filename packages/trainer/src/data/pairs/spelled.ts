import { type Spelling, spellerOf } from '@entropy-moe/blt-model';
import { EOS, InputError, Random } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import { exampleOrder } from '../../batches/row-order.js';
import { type IdStream, streamOf } from '../../batches/stream.js';
import type { TrainingConfig } from '../../settings/config.js';
import type { ExampleSizes } from '../templates/examples.js';
import { sequencesEach } from './batches.js';
import type { ExampleStream } from './examples.js';

/** Enough for the entropy model, and for telling rare n-grams from common ones. */
const SAMPLED_IDS = 2_000_000;

/** Examples under the `aligned` or `labels` template. Each is spelled when a batch needs it, so memory stays flat. */
export class SpelledExamples {
  /** The rows of a random sample, or of all if they are few, end to end. */
  readonly stream: IdStream;
  /** Those of all the rows, going by the sample. */
  readonly sizes: ExampleSizes;
  /** The share of the examples that the template cannot give the answer of. */
  readonly lostShare: number;
  /** The rows of one example. */
  readonly rowsEach: number;

  constructor(
    private readonly examples: ExampleStream,
    readonly spelling: Spelling,
  ) {
    const rows: Int32Array[] = [];
    let [seen, lost, length, longest] = [0, 0, 0, 0];
    for (const index of examples.shuffled()) {
      if (length >= SAMPLED_IDS) break;
      const { prompt, completion } = examples.textPair(index);
      const spelled = spellerOf(spelling).rows(prompt, completion);
      seen++;
      if (spelled.length === 0) lost++;
      for (const { ids } of spelled) {
        rows.push(ids, Int32Array.of(EOS));
        [length, longest] = [length + ids.length + 1, Math.max(longest, ids.length)];
      }
    }
    if (lost === seen) {
      throw new InputError(`The ${spelling.kind} template can give none of these answers. Use --template plain.`);
    }
    this.stream = streamOf(packIds(rows));
    this.rowsEach = rows.length / 2 / (seen - lost);
    this.sizes = { count: examples.count * this.rowsEach, length: (length * examples.count) / (seen - lost), longest };
    this.lostShare = lost / seen;
  }

  microBatches(entropies: StreamEntropies, config: TrainingConfig): MicroBatches {
    const { examples, rowsEach, sizes } = this;
    const speller = spellerOf(this.spelling);
    const each = sequencesEach(config, sizes);
    const order = exampleOrder(sizes.count, `examples ${config.seed}`);
    return (microBatch) => {
      const augmentation = {
        strength: config.augmentation ?? 0,
        random: new Random(config.seed, 'augmentation', microBatch),
      };
      const rows = [];
      // An example without rows gives way to the next.
      for (let turn = microBatch * each; rows.length < each; turn++) {
        const number = order(turn);
        const { prompt, completion } = examples.textPair(Math.floor(number / rowsEach));
        const row = speller.rows(prompt, completion, augmentation)[number % rowsEach];
        if (row) rows.push(row);
      }
      return entropies.attachTo(rows);
    };
  }
}
