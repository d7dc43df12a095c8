import { mean } from '@entropy-moe/core';
import {
  holm,
  type PairedAccuracy,
  type PairedDifference,
  pairedAccuracy,
  pairedBootstrap,
  type SeedSpread,
  seedSpread,
} from '@entropy-moe/eval';
import { ARM_NAMES, type ArmName } from './arms.js';
import { finishedArms, pairedRuns, type Results, type Run, runsOf, taskNames } from './results.js';
import { type Verdict, verdictOf } from './verdict.js';

/** How the entropy arm stands against another. `unreplicated`: the test passes, but on the only seed there is. */
export type Outcome = 'better' | 'worse' | 'unreplicated' | 'none';

/** Bits per byte of the entropy arm minus a baseline's, on each batch's loss averaged over their common seeds. */
export interface LossComparison extends PairedDifference {
  baseline: ArmName;
  seeds: ({ seed: number } & PairedDifference)[];
  spread: SeedSpread;
  outcome: Outcome;
}

/** Accuracy of the entropy arm minus a baseline's. Seeds answer the same rows, so their counts are never added. */
export interface TaskComparison {
  task: string;
  baseline: ArmName;
  seeds: ({ seed: number; pHolm: number } & PairedAccuracy)[];
  outcome: Outcome;
}

export interface Summary {
  verdict: Verdict;
  bitsPerByte: Partial<Record<ArmName, SeedSpread>>;
  /** How many comparisons the corrected intervals cover: entropy against every other arm asked for. */
  familySize: number;
  loss: LossComparison[];
  tasks: TaskComparison[];
}

/** `gains` holds each seed's advantage for the entropy arm. */
function outcomeOf(passes: boolean, gains: number[]): Outcome {
  if (!passes) return 'none';
  if (gains.length === 1) return 'unreplicated';
  if (gains.every((gain) => gain > 0)) return 'better';
  return gains.every((gain) => gain < 0) ? 'worse' : 'none';
}

function compareLoss(results: Results, baseline: ArmName, familySize: number): LossComparison[] {
  const pairs = pairedRuns(results, 'entropy', baseline);
  if (pairs.length === 0) return [];
  const bootstrap = (pooled: [Run, Run][]): PairedDifference => {
    const [first, second] = [0, 1].map((side) =>
      results.base.batchBytes.map((bytes, i) => ({ bytes, nats: mean(pooled.map((pair) => pair[side].batchNats[i])) })),
    );
    return pairedBootstrap(first, second, { familySize });
  };
  const pooled = bootstrap(pairs);
  const seeds = pairs.map((pair) => ({ seed: pair[0].seed, ...bootstrap([pair]) }));
  const differences = seeds.map(({ difference }) => difference);
  const gains = differences.map((difference) => -difference);
  const outcome = outcomeOf(pooled.corrected[0] > 0 || pooled.corrected[1] < 0, gains);
  return [{ baseline, ...pooled, seeds, spread: seedSpread(differences), outcome }];
}

/** Holm's family is every task and baseline of one seed, and a difference must survive it in every seed. */
function compareTasks(results: Results, baselines: ArmName[]): TaskComparison[] {
  const rowsOf = (run: Run, task: string): boolean[] => Array.from(run.tasks[task].correct, (mark) => mark === '1');
  const comparisons = taskNames(results).flatMap((task) =>
    baselines.flatMap((baseline) => {
      const seeds = pairedRuns(results, 'entropy', baseline)
        .filter((pair) => pair.every((run) => Object.hasOwn(run.tasks, task)))
        .map(([a, b]) => ({ seed: a.seed, ...pairedAccuracy(rowsOf(a, task), rowsOf(b, task)), pHolm: 1 }));
      return seeds.length > 0 ? [{ task, baseline, seeds }] : [];
    }),
  );
  for (const { seed } of runsOf(results, 'entropy')) {
    const family = comparisons.flatMap(({ seeds }) => seeds.filter((test) => test.seed === seed));
    for (const [i, p] of holm(family.map((test) => test.p)).entries()) family[i].pHolm = p;
  }
  return comparisons.map((comparison) => {
    const passes = comparison.seeds.every(({ pHolm }) => pHolm < 0.05);
    const gains = comparison.seeds.map(({ difference }) => difference);
    return { ...comparison, outcome: outcomeOf(passes, gains) };
  });
}

/** The statistics and the verdict of a comparison, finished or not. The same results give the same summary. */
export function summarize(results: Results): Summary {
  const arms = finishedArms(results);
  const baselines = ARM_NAMES.filter((arm) => arm !== 'entropy' && [...results.arms, ...arms].includes(arm));
  const familySize = Math.max(1, baselines.length);
  const loss = baselines.flatMap((baseline) => compareLoss(results, baseline, familySize));
  const tasks = compareTasks(results, baselines);
  const spreads = arms.map((arm) => [arm, seedSpread(runsOf(results, arm).map((run) => run.bitsPerByte))]);
  return {
    verdict: verdictOf(results, loss, tasks),
    bitsPerByte: Object.fromEntries(spreads),
    familySize,
    loss,
    tasks,
  };
}
