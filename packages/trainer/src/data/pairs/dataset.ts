import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { completionLoss, describeAnswers, evaluatePairs } from '@entropy-moe/eval';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import type { IdStream } from '../../batches/stream.js';
import type { RunFacts } from '../../plan/data-facts.js';
import type { Draft } from '../../plan/draft.js';
import type { TrainingConfig } from '../../settings/config.js';
import type { Settings } from '../../settings/settings.js';
import type { DataSummary, Dataset, Evaluation, EvaluationOptions } from '../dataset.js';
import { checkEnoughIds } from '../entropy-training.js';
import { wholeExamples } from './batches.js';
import { applyPairDefaults } from './defaults.js';
import { textOf } from './encoding.js';
import { ExampleStream } from './examples.js';
import { type ExampleSplit, splitExamples, templateOf } from './split.js';
import { largest } from './survey.js';
import { answerWarnings, exampleWarnings } from './warnings.js';

/** What a held-out id costs at the end, in trained bytes. Each answer is both scored and generated. */
const COST = 6;

/** Prompts with completions, or chats. Only the answers are learnt, and no example is ever cut. */
export class PairDataset implements Dataset {
  readonly kind = 'pairs';
  readonly training: ExampleStream;
  readonly heldOut: ExampleStream;
  readonly heldOutBytes: number;
  readonly longestSequence: number;
  private readonly split: ExampleSplit;
  private readonly contextBytes: number;

  /** Both corpora hold examples as `storeExample` writes them. Without `val`, a tenth of `corpus` is held out. */
  constructor(
    private readonly corpus: IdStream,
    val: IdStream | undefined,
    { model, training }: Settings,
  ) {
    this.contextBytes = model.contextBytes;
    this.split = splitExamples(corpus, val, model.contextBytes, training.heldOutBytes);
    this.training = new ExampleStream(corpus, this.split.training);
    this.heldOut = new ExampleStream(val ?? corpus, this.split.heldOut);
    this.heldOutBytes = this.heldOut.length;
    this.longestSequence = largest(this.split.training, 'length');
  }

  suitsLadder(): boolean {
    return false;
  }

  applyDefaults(draft: Draft, run: RunFacts & { timed: boolean }): void {
    const { count, length } = this.training;
    applyPairDefaults(draft, { count, length, longest: this.longestSequence }, run);
    draft.setTemplate(templateOf(this.split.training, draft.settings.model.template));
  }

  applyLengthDefaults(): void {}

  check({ training: config }: Settings): void {
    if (config.copySteps) throw new InputError('copySteps is for plain text, and this data holds pairs. Leave it out.');
    checkEnoughIds(this.training.length, config);
  }

  evaluationCost(): number {
    return COST * this.heldOut.length;
  }

  summary(): DataSummary {
    const { ids, turns } = this.training.example(0);
    return {
      examples: { training: this.training.count, heldOut: this.heldOut.count },
      example: turns.map(({ role, start, end, learnt }) => ({
        role,
        content: textOf(ids.subarray(start, end)),
        learnt,
      })),
    };
  }

  microBatches(entropies: StreamEntropies, config: TrainingConfig): MicroBatches {
    return wholeExamples(this.training, entropies, config);
  }

  async validate(model: BltModel, bytes: number): Promise<number> {
    return (await completionLoss(model, this.heldOut.pairs(bytes))).bitsPerByte;
  }

  async evaluate(model: BltModel, { onScored }: EvaluationOptions): Promise<Evaluation> {
    const scores = await evaluatePairs(model, this.heldOut.pairs(), { onAnswer: onScored });
    const { bytes: heldOutBytes, ...figures } = scores;
    const warnings = answerWarnings(scores, this.corpus, this.split);
    return { ...figures, heldOutBytes, sample: describeAnswers(scores.answers), warnings };
  }

  async sharedShare(): Promise<number> {
    const { training, heldOut } = this.split;
    const seen = new Set(training.map(({ key }) => key));
    return heldOut.filter(({ key }) => seen.has(key)).length / heldOut.length;
  }

  warnings(): string[] {
    return exampleWarnings(this.corpus, this.split, this.contextBytes);
  }
}
