import {
  type BltConfig,
  type BltModel,
  fitCalibration,
  type HeldOutAnswer,
  type Spelling,
  type TemplateName,
  templateName,
} from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { completionLoss, describeAnswers, evaluatePairs, type ScoredAnswer } from '@entropy-moe/eval';
import type { MicroBatches } from '../../batches/batches.js';
import type { StreamEntropies } from '../../batches/entropies.js';
import type { IdStream } from '../../batches/stream.js';
import type { RunFacts } from '../../plan/data-facts.js';
import type { Draft } from '../../plan/draft.js';
import type { TrainingConfig } from '../../settings/config.js';
import { percent } from '../../settings/numbers.js';
import type { Settings } from '../../settings/settings.js';
import type { Candidates, DataSummary, Dataset, Evaluation, EvaluationOptions, TrialScore } from '../dataset.js';
import { checkEnoughIds } from '../entropy-training.js';
import { shortlist } from '../templates/choose.js';
import type { TextPair } from '../templates/examples.js';
import { spelledRecipe } from '../templates/recipes.js';
import { sequencesEach, wholeExamples } from './batches.js';
import { forgettingWarnings } from './continued.js';
import { applyPairDefaults, type TaskFacts } from './defaults.js';
import { textOf } from './encoding.js';
import type { ExampleStream } from './examples.js';
import { PairSet } from './pair-set.js';
import { SpelledExamples } from './spelled.js';
import { templateOf } from './split.js';
import { largest } from './survey.js';
import { answerWarnings, exampleWarnings } from './warnings.js';

/** What a held-out id costs at the end, in trained bytes. Each answer is both scored and generated. */
const COST: Record<TemplateName, number> = { plain: 6, aligned: 12, labels: 3 };
/** The held-out examples that a race is judged on. */
const TRIAL = { examples: 300, ids: 40_000 };
/** Less of the examples is lost to stray characters in any large set. */
const LEAST_LOST = 0.005;

/** Prompts with completions, or chats, under one template. Only the answers are learnt, and no example is ever cut. */
export class PairDataset implements Dataset {
  readonly kind = 'pairs';
  readonly template: TemplateName;
  readonly heldOut: ExampleStream;
  readonly heldOutBytes: number;
  private spelledOnce?: SpelledExamples;

  private constructor(
    private readonly pairs: PairSet,
    private readonly spelling?: Spelling,
  ) {
    this.template = templateName({ spelling });
    this.heldOut = pairs.heldOut;
    this.heldOutBytes = pairs.heldOut.length;
  }

  /**
   * Both corpora hold examples as `storeExample` writes them. Without `val`, a tenth of `corpus` is held out.
   * The template is that of the settings; a new run goes on to choose among the `candidates`.
   */
  static of(corpus: IdStream, val: IdStream | undefined, settings: Settings): PairDataset {
    return new PairDataset(new PairSet(corpus, val, settings), settings.model.template?.spelling);
  }

  get training(): IdStream {
    return this.spelled?.stream ?? this.pairs.training;
  }

  get longestSequence(): number {
    return this.spelled?.sizes.longest ?? largest(this.pairs.split.training, 'length');
  }

  candidates(template: TemplateName | 'auto', init?: BltConfig): Candidates {
    const { pairs } = this;
    const { spellings, reason } = shortlist(template, () => pairs.facts(), init);
    return {
      candidates: spellings.map((spelling) => new PairDataset(pairs, spelling)),
      reason,
      warnings: forgettingWarnings(init?.template, { spelling: spellings[0] }, pairs.split.training),
    };
  }

  suitsLadder(): boolean {
    return false;
  }

  applyDefaults(draft: Draft, run: RunFacts & { timed: boolean }): void {
    const { pairs, spelled } = this;
    const { count, length } = pairs.training;
    const task: TaskFacts = spelled
      ? { sizes: spelled.sizes, recipe: spelledRecipe(spelled.spelling, spelled.sizes) }
      : { sizes: { count, length, longest: this.longestSequence }, copiedShare: pairs.maker().copiedShare };
    const known = draft.settings.model.template;
    applyPairDefaults(draft, task, { ...run, knowsTask: known !== undefined && templateName(known) === this.template });
    draft.setTemplate(templateOf(pairs.split.training, this.spelling, known));
  }

  applyLengthDefaults(): void {}

  check({ training: config }: Settings): void {
    if (config.copySteps) throw new InputError('copySteps is for plain text, and this data holds pairs. Leave it out.');
    checkEnoughIds(this.training.length, config);
  }

  evaluationCost(): number {
    return COST[this.template] * this.heldOut.length;
  }

  examples(): TextPair[] {
    return this.pairs.sample();
  }

  summary(): DataSummary {
    const { training, heldOut } = this.pairs;
    const { ids, turns } = training.example(0);
    return {
      examples: { training: training.count, heldOut: heldOut.count },
      example: turns.map(({ role, start, end, learnt }) => ({
        role,
        content: textOf(ids.subarray(start, end)),
        learnt,
      })),
    };
  }

  examplesEach(config: TrainingConfig): number {
    const { pairs, spelled } = this;
    return sequencesEach(config, spelled?.sizes ?? pairs.training) / (spelled?.rowsEach ?? 1);
  }

  microBatches(entropies: StreamEntropies, config: TrainingConfig): MicroBatches {
    const { pairs, spelled } = this;
    return (
      spelled?.microBatches(entropies, config) ?? wholeExamples(pairs.training, entropies, config, () => pairs.maker())
    );
  }

  async validate(model: BltModel, bytes: number): Promise<number> {
    return (await completionLoss(model, this.heldOut.pairs(bytes))).bitsPerByte;
  }

  trial(model: BltModel): Promise<TrialScore> {
    const { heldOut } = this;
    return evaluatePairs(
      model,
      Array.from(heldOut.shuffled(TRIAL.examples, TRIAL.ids), (index) => heldOut.textPair(index)),
    );
  }

  async evaluate(model: BltModel, { onScored }: EvaluationOptions): Promise<Evaluation> {
    const training = this.examples();
    const answered: HeldOutAnswer[] = [];
    const onAnswer = (scored: ScoredAnswer): Promise<void> | undefined => {
      // A cut answer gets no confidence in any case.
      if (scored.finishReason === 'stop') answered.push(scored);
      return onScored?.(scored);
    };
    const scores = await evaluatePairs(model, this.heldOut.pairs(), { training, onAnswer });
    const { template } = model.config;
    if (template && answered.length > 0)
      model.config.template = { ...template, calibration: fitCalibration(training, answered) };
    // Figures on confidence would be those from before the fit, and after it they would flatter.
    const { bytes: heldOutBytes, calibrated, calibrationError, reliability, coverage, ...figures } = scores;
    const warnings = answerWarnings(scores, this.pairs.split);
    return { ...figures, template: this.template, heldOutBytes, sample: describeAnswers(scores.answers), warnings };
  }

  async sharedShare(): Promise<number> {
    const { training, heldOut } = this.pairs.split;
    const seen = new Set(training.map(({ key }) => key));
    return heldOut.filter(({ key }) => seen.has(key)).length / heldOut.length;
  }

  warnings(): string[] {
    const { corpus, split, contextBytes } = this.pairs;
    const lost = this.spelled?.lostShare ?? 0;
    const problem = `Left out about ${percent(lost)} of the examples, whose answers the ${this.template} template cannot give`;
    return [
      ...exampleWarnings(corpus, split, contextBytes),
      ...(lost >= LEAST_LOST ? [`${problem}. To learn them too, use --template plain.`] : []),
    ];
  }

  /** Undefined under `plain`. */
  private get spelled(): SpelledExamples | undefined {
    this.spelledOnce ??= this.spelling && new SpelledExamples(this.pairs.training, this.spelling);
    return this.spelledOnce;
  }
}
