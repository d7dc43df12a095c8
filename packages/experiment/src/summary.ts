import { type SeedSpread, seedSpread } from '@entropy-moe/eval';
import { ARM_NAMES, type ArmName } from './arms.js';
import {
  compareLoss,
  compareTasks,
  type LossComparison,
  type TaskComparison,
  type Worth,
  worthOfBlocks,
} from './comparisons.js';
import { finishedArms, type Results, runsOf } from './results.js';
import { type Verdict, verdictOf } from './verdict.js';

export interface Summary {
  verdict: Verdict;
  /** Null without the arms `dense` and `no-experts`. */
  worth: Worth | null;
  bitsPerByte: Partial<Record<ArmName, SeedSpread>>;
  /** How many comparisons the corrected intervals cover: entropy against every other arm asked for. */
  familySize: number;
  loss: LossComparison[];
  /** The arms other than entropy, each against dense. Their intervals are corrected alike. */
  againstDense: LossComparison[];
  tasks: TaskComparison[];
}

/** The statistics and the verdict of a comparison, finished or not. The same results give the same summary. */
export function summarize(results: Results): Summary {
  const arms = finishedArms(results);
  const baselines = ARM_NAMES.filter((arm) => arm !== 'entropy' && [...results.arms, ...arms].includes(arm));
  const familySize = Math.max(1, baselines.length);
  const loss = baselines.flatMap((baseline) => compareLoss(results, 'entropy', baseline, familySize));
  const againstDense = baselines
    .filter((arm) => arm !== 'dense')
    .flatMap((arm) => compareLoss(results, arm, 'dense', familySize));
  const tasks = compareTasks(results, baselines);
  const worth = worthOfBlocks(loss, againstDense);
  const spreads = arms.map((arm) => [arm, seedSpread(runsOf(results, arm).map((run) => run.bitsPerByte))]);
  return {
    verdict: verdictOf(results, { loss, againstDense, tasks, worth }),
    worth,
    bitsPerByte: Object.fromEntries(spreads),
    familySize,
    loss,
    againstDense,
    tasks,
  };
}
