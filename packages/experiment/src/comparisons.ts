// The tests of one arm against another, and the rule by which a difference counts.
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
import type { ArmName } from './arms.js';
import { pairedRuns, type Results, type Run, runsOf, subjectOf, taskNames } from './results.js';

/** How an arm, as a rule the subject, stands against a baseline. `unreplicated`: the test passes, but on the only seed there is. */
export type Outcome = 'better' | 'worse' | 'unreplicated' | 'none';

/** Bits per byte of an arm minus a baseline's, on each batch's loss averaged over their common seeds. */
export interface LossComparison extends PairedDifference {
  arm: ArmName;
  baseline: ArmName;
  seeds: ({ seed: number } & PairedDifference)[];
  spread: SeedSpread;
  outcome: Outcome;
}

/** Accuracy of the subject minus a baseline's. Seeds answer the same rows, so their counts are never added. */
export interface TaskComparison {
  task: string;
  baseline: ArmName;
  seeds: ({ seed: number; pHolm: number } & PairedAccuracy)[];
  outcome: Outcome;
}

export const excludesZero = (interval: [number, number] | null): boolean =>
  interval !== null && interval[0] * interval[1] > 0;

/**
 * `gains` holds each seed's advantage over the baseline. Their 95% interval must exclude zero, so two arms that differ
 * only by the luck of their seeds pass one time in twenty at most.
 */
function outcomeOf(passes: boolean, gains: number[]): Outcome {
  if (!passes) return 'none';
  if (gains.length === 1) return 'unreplicated';
  const { mean: gain, interval } = seedSpread(gains);
  if (!excludesZero(interval)) return 'none';
  return gain > 0 ? 'better' : 'worse';
}

/** Bits per byte of the arm without global feed-forward blocks minus the dense one's: what the routed blocks are worth. */
export interface Worth extends SeedSpread {
  /** Whether that stands well clear of the seeds' spread. Null with one seed. */
  isEnough: boolean | null;
}

/** A router could win or lose a part of the worth, and a quarter of it must be more than the seeds' spread. */
const LEAST_WORTH_OVER_SPREAD = 4;

export function worthOfBlocks(loss: LossComparison[], againstDense: LossComparison[]): Worth | null {
  const spread = againstDense.find(({ arm }) => arm === 'no-experts')?.spread;
  if (!spread) return null;
  if (spread.std === null) return { ...spread, isEnough: null };
  const noise = loss.find(({ baseline }) => baseline === 'dense')?.spread.std ?? spread.std;
  return { ...spread, isEnough: excludesZero(spread.interval) && spread.mean > LEAST_WORTH_OVER_SPREAD * noise };
}

export function compareLoss(results: Results, arm: ArmName, baseline: ArmName, familySize: number): LossComparison[] {
  const pairs = pairedRuns(results, arm, baseline);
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
  const outcome = outcomeOf(excludesZero(pooled.corrected), gains);
  return [{ arm, baseline, ...pooled, seeds, spread: seedSpread(differences), outcome }];
}

/** Holm's family is every task and baseline of one seed, and a difference must survive it in every seed. */
export function compareTasks(results: Results, baselines: ArmName[]): TaskComparison[] {
  const rowsOf = (run: Run, task: string): boolean[] => Array.from(run.tasks[task].correct, (mark) => mark === '1');
  const comparisons = taskNames(results).flatMap((task) =>
    baselines.flatMap((baseline) => {
      const seeds = pairedRuns(results, subjectOf(results), baseline)
        .filter((pair) => pair.every((run) => Object.hasOwn(run.tasks, task)))
        .map(([a, b]) => ({ seed: a.seed, ...pairedAccuracy(rowsOf(a, task), rowsOf(b, task)), pHolm: 1 }));
      return seeds.length > 0 ? [{ task, baseline, seeds }] : [];
    }),
  );
  for (const { seed } of runsOf(results, subjectOf(results))) {
    const family = comparisons.flatMap(({ seeds }) => seeds.filter((test) => test.seed === seed));
    for (const [i, p] of holm(family.map((test) => test.p)).entries()) family[i].pHolm = p;
  }
  return comparisons.map((comparison) => {
    const passes = comparison.seeds.every(({ pHolm }) => pHolm < 0.05);
    const gains = comparison.seeds.map(({ difference }) => difference);
    return { ...comparison, outcome: outcomeOf(passes, gains) };
  });
}
