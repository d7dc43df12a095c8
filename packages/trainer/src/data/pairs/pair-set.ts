import { SPELLING_LIMITS } from '@entropy-moe/blt-model';
import type { IdStream } from '../../batches/stream.js';
import type { Settings } from '../../settings/settings.js';
import type { ExampleFacts } from '../templates/choose.js';
import { addTo, type TextPair } from '../templates/examples.js';
import { PairMaker } from '../templates/made-up.js';
import { ExampleStream } from './examples.js';
import { type ExampleSplit, splitExamples } from './split.js';

/** The most of the training examples that are held in memory as text, to fit templates and baselines to. */
const SAMPLE = { examples: 200_000, ids: 8_000_000 };

/** A run's examples, parted into those to train on and those held out. What it works out of them, it does once. */
export class PairSet {
  readonly split: ExampleSplit;
  readonly training: ExampleStream;
  readonly heldOut: ExampleStream;
  readonly contextBytes: number;
  private readonly made: { sample?: TextPair[]; maker?: PairMaker; facts?: ExampleFacts } = {};

  constructor(
    readonly corpus: IdStream,
    val: IdStream | undefined,
    { model, training }: Settings,
  ) {
    this.contextBytes = model.contextBytes;
    this.split = splitExamples(corpus, val, model.contextBytes, training.heldOutBytes);
    this.training = new ExampleStream(corpus, this.split.training);
    this.heldOut = new ExampleStream(val ?? corpus, this.split.heldOut);
  }

  /** In random order. */
  sample(): TextPair[] {
    const { training, made } = this;
    made.sample ??= Array.from(training.shuffled(SAMPLE.examples, SAMPLE.ids), (index) => training.textPair(index));
    return made.sample;
  }

  maker(): PairMaker {
    this.made.maker ??= new PairMaker(this.sample());
    return this.made.maker;
  }

  facts(): ExampleFacts {
    const { made } = this;
    made.facts ??= {
      pairs: this.sample(),
      answers: this.answerCounts(),
      obstacle: this.obstacle(),
    };
    return made.facts;
  }

  /** Over all the examples, since a label that the sample lacks must still be learnt. */
  private answerCounts(): Map<string, number> | undefined {
    const counts = new Map<string, number>();
    if (new Set(this.split.training.map(({ answerKey }) => answerKey)).size > SPELLING_LIMITS.labels) return undefined;
    for (let index = 0; index < this.training.count; index++) addTo(counts, this.training.textPair(index).completion);
    return counts;
  }

  private obstacle(): string | undefined {
    const { training } = this.split;
    if (!training.every(({ isPair }) => isPair))
      return 'some examples are chats of more than one question and its answer';
    if (training.some(({ system }) => system !== training[0].system))
      return 'the examples have different system messages';
    // The readers of files put this character for bytes that are not UTF-8, so a few may be stray ones.
    const broken = this.sample().filter(({ prompt, completion }) => `${prompt}${completion}`.includes('\uFFFD'));
    return broken.length > this.sample().length / 10 ? 'the examples are not UTF-8 text' : undefined;
  }
}
