import { type SeedSpread, seedSpread } from '@entropy-moe/eval';
import type { ArmName, BuiltInArm } from './arms.js';
import {
  compareLoss,
  compareTasks,
  type LossComparison,
  type TaskComparison,
  type Worth,
  worthOfBlocks,
} from './comparisons.js';
import { allArms, finishedArms, type Results, runsOf, subjectOf } from './results.js';
import { type Verdict, verdictOf } from './verdict.js';

/** The statistics of a comparison. */
export interface Summary {
  verdict: Verdict;
  /** The arm that all others are compared with. */
  subject?: ArmName;
  /** Null without the arms `dense` and `no-experts`. */
  worth: Worth | null;
  bitsPerByte: Partial<Record<BuiltInArm, SeedSpread>> & Record<string, SeedSpread>;
  /** How many comparisons the corrected intervals cover: the subject against every other arm asked for. */
  familySize: number;
  loss: LossComparison[];
  /** The arms other than the subject, each against dense. Their intervals are corrected alike. */
  againstDense: LossComparison[];
  tasks: TaskComparison[];
}

/** The statistics and the verdict of a comparison, finished or not. The same results give the same summary. */
export function summarize(results: Results): Summary {
  const arms = finishedArms(results);
  const subject = subjectOf(results);
  const baselines = allArms(results).filter((arm) => arm !== subject);
  const familySize = Math.max(1, baselines.length);
  const loss = baselines.flatMap((baseline) => compareLoss(results, subject, baseline, familySize));
  const againstDense = baselines
    .filter((arm) => arm !== 'dense')
    .flatMap((arm) => compareLoss(results, arm, 'dense', familySize));
  const tasks = compareTasks(results, baselines);
  const worth = worthOfBlocks(loss, againstDense);
  const spreads = arms.map((arm) => [arm, seedSpread(runsOf(results, arm).map((run) => run.bitsPerByte))]);
  return {
    verdict: verdictOf(results, { loss, againstDense, tasks, worth }),
    subject,
    worth,
    bitsPerByte: Object.fromEntries(spreads),
    familySize,
    loss,
    againstDense,
    tasks,
  };
}
