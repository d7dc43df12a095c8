// What the planner needs to know of the data. Each kind of data brings its own defaults.
import type { Precision } from '@entropy-moe/tensor';
import type { Recipe } from '../settings/recipes.js';
import type { Settings } from '../settings/settings.js';
import type { Draft } from './draft.js';

/** The circumstances of a run. */
export interface RunFacts {
  /** Of the preset that was given or chosen. */
  recipe: Recipe;
  processes: number;
  /** The run starts from random weights, so the model's shape is still open. */
  fromScratch: boolean;
}

export interface DataFacts {
  /** The ids that are trained on. */
  training: { length: number };
  /** The ids of the longest sequence that a batch must take whole; 0 where any may be cut. */
  longestSequence: number;
  /** Whether a new model may be one of the ladder, in place of `tiny`. `steps` are the user's, if given. */
  suitsLadder(steps?: number): boolean;
  /** Suggests the shape, the batch and the steps. In a `timed` run, those are the most that the data allows. */
  applyDefaults(draft: Draft, run: RunFacts & { timed: boolean }): void;
  /** Then suggests what follows from the length of the run, which will be about `steps`. */
  applyLengthDefaults(draft: Draft, run: RunFacts & { steps: number }): void;
  /** Throws an `InputError` if the data cannot be trained on with these settings. */
  check(settings: Settings): void;
  /** The time of the final evaluation, as the number of bytes that could be trained on in it. */
  evaluationCost(precision: Precision): number;
}
