import type { Rewarming } from '../optimize/schedule.js';
import type { StepMetrics } from '../optimize/trainer.js';

/** Which model a run is training: first the entropy model, then the main one. */
export type Phase = 'entropy' | 'main';

/** How far a run has come. */
export interface Position {
  phase: Phase;
  /** Of the current phase. */
  stepsDone: number;
  rewarming: Rewarming | null;
}

/** The figures of one training step. */
export interface StepRecord extends StepMetrics {
  /** Of the whole step with its batches, without validation and saving. */
  seconds: number;
  /** The part of `seconds` that reading the main model's batches took, with any entropies not yet cached. */
  batchSeconds?: number;
  /** On a small fixed part of the held-out text, every `validateEvery` steps. */
  validationBitsPerByte?: number;
}

/** What a run reports as it goes. */
export type RunProgress =
  | ({ type: 'step'; phase: Phase; steps: number } & StepRecord)
  | { type: 'calibrated'; threshold: number; meanPatchLength: number };
