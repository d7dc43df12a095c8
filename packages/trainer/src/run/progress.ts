import type { Rewarming } from '../optimize/schedule.js';
import type { StepMetrics } from '../optimize/trainer.js';

export type Phase = 'entropy' | 'main';

/** How far a run has come. */
export interface Position {
  phase: Phase;
  /** Of the current phase. */
  stepsDone: number;
  rewarming: Rewarming | null;
}

export interface StepRecord extends StepMetrics {
  /** Of the whole step with its batches, without validation and saving. */
  seconds: number;
  /** The part of `seconds` that reading the main model's batches took, with any entropies not yet cached. */
  batchSeconds?: number;
  /** On a small fixed part of the held-out text, every `validateEvery` steps. */
  validationBitsPerByte?: number;
}

export type RunProgress =
  | ({ type: 'step'; phase: Phase; steps: number } & StepRecord)
  | { type: 'calibrated'; threshold: number; meanPatchLength: number };
