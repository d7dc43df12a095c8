import type { ParameterCounts } from '@entropy-moe/blt-model';
import type { Overrides } from '@entropy-moe/core';
import type { DataSummary, Evaluation } from '../../data/dataset.js';
import type { ProcessGroup } from '../../optimize/group.js';
import type { Phase, RunProgress } from '../../run/progress.js';
import { CHOICES, type Choices, type Settings } from '../../settings/settings.js';
import type { CorpusFacts } from '../corpus/corpus.js';
import type { DataOptions } from '../corpus/split.js';

export interface PlanOptions extends Choices, DataOptions {
  /** The training folder. */
  out: string;
  /**
   * A model to go on from. It keeps its shape, entropy model and threshold, and `preset` chooses only the recipe.
   * A dense model is upcycled if `router` is a sparse one.
   */
  init?: string;
  /** Also write the metrics for TensorBoard. */
  tensorboard?: boolean;
}

/** What `train` reports as it goes. */
export type TrainProgress =
  /** The folder has a lock from another machine, which is watched for signs of life for this long at most. */
  | { type: 'waiting'; seconds: number }
  | { type: 'reading'; bytes: number }
  /** A short run that helps to choose the template. */
  | { type: 'racing'; template: string; step: number; steps: number }
  | ({
      type: 'start';
      preset: string;
      settings: Settings;
      parameters: ParameterCounts;
      data: CorpusFacts;
      val: CorpusFacts | null;
      /** Ids to train on: the bytes, and the marks around each document. */
      trainingIds: number;
      processes: number;
      /** The steps in `settings` are only an upper bound, and will follow from this time. */
      seconds?: number;
      resumedAt: { phase: Phase; step: number } | null;
      /** Sentences on how the data was read, and on why the model or its figure may disappoint. */
      notes: string[];
      warnings: string[];
    } & DataSummary)
  | RunProgress
  | { type: 'saved'; phase: Phase; step: number }
  | { type: 'evaluating'; bytes: number };

/** The options of `train`. */
export interface TrainOptions extends PlanOptions {
  /** Go on from the checkpoint in `out`, or start if there is none. Options left out stay as the run had them. */
  resume?: boolean;
  /** Replace what `out` holds. */
  overwrite?: boolean;
  /** The length of the generated sample; 300 unless given. */
  sampleBytes?: number;
  /** End with the last checkpoint. The result then has no sample, and its `bitsPerByte` is NaN. */
  skipScoring?: boolean;
  /** The processes that train together, from `joinLaunchedJob`. Each of them calls `train` with the same options. */
  group?: ProcessGroup;
  /** Saves after the current step, and rejects with `TrainingStopped`. */
  signal?: AbortSignal;
  /** Called on rank 0 only. */
  onProgress?(progress: TrainProgress): void;
}

/** One object may serve `train`, `previewTraining` and `heldOutDocuments`. */
export const TRAIN_OPTIONS: (keyof TrainOptions)[] = [
  ...(['data', 'val', 'read', 'out', 'init'] as const),
  ...CHOICES,
  ...(['resume', 'overwrite', 'tensorboard', 'sampleBytes', 'skipScoring', 'group', 'signal', 'onProgress'] as const),
];

/** What `train` gives. */
export interface TrainResult extends Evaluation {
  /** The one that was given or chosen. */
  preset: string;
  /** Updates of the main model, those before a resume included. */
  steps: number;
  /** Of this call, everything included. */
  seconds: number;
  /** The most resident memory that this process has had since it started. */
  peakMemoryBytes: number;
  /** Only with `minutes`: the settings to give in its place, with `preset`, for the same run. */
  repeatWith?: Overrides;
  /** Those of the `start` event, and any that the held-out figure gives rise to. */
  warnings: string[];
  out: string;
}

/** A run was told to stop, and has saved what it had. */
export class TrainingStopped extends Error {
  override name = 'TrainingStopped';
}
