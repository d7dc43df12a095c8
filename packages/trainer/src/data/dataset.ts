// The seam for kinds of data. A run calls these methods, and never asks which kind it has.

import type { BltConfig, BltModel, TemplateName } from '@entropy-moe/blt-model';
import type { Message } from '@entropy-moe/core';
import type { Answer, BaselineScore, LabelErrors } from '@entropy-moe/eval';
import type { BatchSource } from '../batches/batches.js';
import type { IdStream } from '../batches/stream.js';
import type { DataFacts, RunFacts } from '../plan/data-facts.js';
import type { TrainingConfig } from '../settings/config.js';

/** What a user is told about the data before training, besides its size. */
export interface DataSummary {
  /** Only for pairs: how many are trained on, and how many held out. */
  examples?: { training: number; heldOut: number };
  /** Only for pairs: how many one update learns from. */
  examplesPerStep?: number;
  /** Only for pairs: the turns of one example as the model sees it. The loss falls on those that are `learnt`. */
  example?: { role: Message['role']; content: string; learnt: boolean }[];
}

export interface EvaluationOptions {
  /** The length and the seed of a sample, where the model writes one. */
  sampleBytes: number;
  seed: number;
  /** Hears of each part that has been scored. The evaluation waits for it, and ends if it throws. */
  onScored?(part: { bytes: number }): Promise<void>;
}

export interface Evaluation {
  /** On all the held-out text; for pairs, on their completions. */
  bitsPerByte: number;
  heldOutBytes: number;
  /** Where the model ended a document, it says `[end of document]`. For pairs, it shows `answers`. */
  sample: string;
  /** Only for pairs, as from `evaluatePairs`. */
  exactMatch?: number;
  characterErrorRate?: number;
  completions?: number;
  answers?: Answer[];
  baselines?: BaselineScore[];
  labelErrors?: LabelErrors;
  template?: TemplateName;
  /** Sentences on why the model or its figure may disappoint. */
  warnings: string[];
}

export type TrialScore = Required<Pick<Evaluation, 'exactMatch' | 'characterErrorRate' | 'completions'>>;

/** The forms in which a new run could learn some data. */
export interface Candidates {
  /** The likeliest to do best comes first. */
  candidates: Dataset[];
  /** A clause on why these, where there was a choice. */
  reason?: string;
  warnings: string[];
}

/** Data of one kind, parted into what is trained on and what is held out: its defaults, batches, evaluation and warnings. */
export interface Dataset extends Omit<DataFacts, 'training'>, BatchSource {
  /** For messages, and for callers that take one kind only. */
  kind: 'text' | 'pairs';
  heldOut: IdStream;
  heldOutBytes: number;
  template?: TemplateName;
  /** `init` is the model that the run goes on from. */
  candidates(template: TemplateName | 'auto', init?: BltConfig): Candidates;
  /** Where there is more than one candidate: a quick score on part of the held-out data, to compare them by. */
  trial?(model: BltModel): Promise<TrialScore>;
  /** What the baselines of an evaluation learn from. */
  examples?(): { prompt: string; completion: string }[];
  summary(): DataSummary;
  /** Where the data is whole examples: how many a micro-batch holds. */
  examplesEach?(config: TrainingConfig): number;
  /** Bits per byte on about so many `bytes` of the held-out data, always the same ones; undefined if there are none. */
  validate(model: BltModel, bytes: number): Promise<number | undefined>;
  /** On all the held-out data. For pairs, it also gives the model its calibration. */
  evaluate(model: BltModel, options: EvaluationOptions): Promise<Evaluation>;
  /** The share of the held-out data that is also trained on. It may take a pass over all the data. */
  sharedShare(signal?: AbortSignal): Promise<number>;
  /** What this data and these settings tell before any training. */
  warnings(config: TrainingConfig, run: RunFacts): string[];
}
