import { mean } from '@entropy-moe/core';
import { ARMS, type ArmName } from './arms.js';
import { mismatches } from './checks.js';
import { excludesZero, type LossComparison, type Outcome, type TaskComparison, type Worth } from './comparisons.js';
import { fixed, listed, plural, range, signed } from './format.js';
import { finishedArms, type Results, runsOf, taskNames } from './results.js';

export interface Verdict {
  /** Of entropy routing against the dense arm; null unless both have matched runs. */
  outcome: Outcome | null;
  headline: string;
  findings: string[];
  /** What limits the findings. */
  cautions: string[];
}

interface Evidence {
  loss: LossComparison[];
  againstDense: LossComparison[];
  tasks: TaskComparison[];
  worth: Worth | null;
}

type Find = (arm: ArmName) => LossComparison | undefined;

/** From the weakest claim to the strongest: what remains possible if entropy does not beat this control. */
const CONTROLS: [ArmName, string][] = [
  ['constant', 'a router that sends every patch to the same experts, so the gain cannot be credited to routing'],
  ['shuffled', 'routing on shuffled entropy, so the gain may come from having more experts and not from entropy'],
  ['length', 'routing on patch length alone, so the gain may come from the length that entropy carries'],
];

const nameOf = (arm: ArmName): string => ARMS[arm].label.toLowerCase();

function headlineOf(dense: LossComparison | undefined): string {
  if (!dense) return 'No verdict: it needs the dense and entropy arms, finished with the same seed.';
  const size = `${fixed(Math.abs(dense.difference), 4)} bits per byte`;
  return {
    better: `Entropy routing beats the dense model by ${size}.`,
    worse: `Entropy routing is worse than the dense model by ${size}.`,
    unreplicated: `Not established: one seed puts entropy routing ${size} ${dense.difference < 0 ? 'below' : 'above'} the dense model.`,
    none: 'No detectable difference between entropy routing and the dense model.',
  }[dense.outcome];
}

function worthFinding({ mean: gap, interval, isEnough }: Worth): string {
  const size = `The global feed-forward blocks are worth ${signed(gap, 4)} bits per byte`;
  if (!interval) return `${size}, by one seed.`;
  const remedy = isEnough
    ? ''
    : " That is small beside the seeds' spread: train for longer, or give the patch model more of the work.";
  return `${size}, with an interval over seeds of ${range(interval, 4)}.${remedy}`;
}

function describe({ outcome, difference, corrected }: LossComparison): string {
  const words = {
    better: 'entropy is better',
    worse: 'entropy is worse',
    unreplicated: 'one seed only',
    none: `no detectable difference${excludesZero(corrected) ? ', as the interval over seeds includes zero' : ''}`,
  };
  return `${words[outcome]} (${signed(difference, 4)})`;
}

function attribution(find: Find): string {
  const unbeaten = CONTROLS.find(([arm]) => ['none', 'worse'].includes(find(arm)?.outcome ?? ''));
  if (unbeaten) return `Entropy does not detectably beat ${unbeaten[1]}.`;
  const open = CONTROLS.filter(([arm]) => find(arm)?.outcome !== 'better').map(([arm]) => arm);
  if (open.length > 0) return `What the gain is due to is open: it needs two or more seeds of ${listed(open)}.`;
  return 'Entropy also beats all three controls, which credits the gain to entropy itself, beyond more experts or patch length.';
}

/** Which other routers beat the dense model, and which lose to it. */
function denseFindings(comparisons: LossComparison[]): string[] {
  return (['better', 'worse'] as const).flatMap((side) => {
    const found = comparisons
      .filter(({ arm, outcome }) => outcome === side && arm !== 'no-experts')
      .map(({ arm, difference }) => `${arm} (${signed(difference, 4)})`);
    return found.length > 0 ? [`Other arms that are ${side} than dense: ${listed(found)}.`] : [];
  });
}

function taskFinding(tasks: TaskComparison[]): string {
  const found = tasks
    .filter(({ outcome }) => outcome !== 'none')
    .map(({ task, baseline, outcome, seeds }) => {
      const side = seeds[0].difference > 0 ? 'above' : 'below';
      return `${side} ${nameOf(baseline)} on ${task}${outcome === 'unreplicated' ? ' (one seed only)' : ''}`;
    });
  const family = plural(tasks.length, 'comparison');
  if (found.length === 0) return `Downstream tasks: no detectable difference in ${family}.`;
  return `Downstream tasks, of ${family}: entropy is ${listed(found)}.`;
}

function cautionsOf(results: Results): string[] {
  const { runs, plannedRuns, base, trainingBytes } = results;
  const cautions: string[] = [];
  if (runs.length < plannedRuns) cautions.push(`Unfinished: ${runs.length} of ${plannedRuns} runs are done.`);
  const seedLists = finishedArms(results).map((arm) =>
    runsOf(results, arm)
      .map(({ seed }) => seed)
      .join(),
  );
  if (new Set(seedLists).size > 1) {
    cautions.push('The arms have different seeds, so compare them by the paired differences and not by their means.');
  }
  for (const task of taskNames(results)) {
    const stuck = finishedArms(results).filter((arm) => runsOf(results, arm).some((run) => run.tasks[task]?.oneAnswer));
    if (stuck.length > 0)
      cautions.push(
        `On ${task}, ${listed(stuck.map(nameOf))} gave one answer throughout, so that score measures nothing.`,
      );
  }
  const dense = runsOf(results, 'dense');
  if (dense.length > 0 && !results.fromScratch && mean(dense.map((run) => run.bitsPerByte)) > base.bitsPerByte) {
    cautions.push('Continuing made even the dense model worse, so the arms may differ in overfitting, not learning.');
  }
  if (new Set(runs.flatMap((run) => (run.arm === 'no-experts' ? [] : run.parameters.active))).size > 1) {
    cautions.push('The sparse arms have more active parameters than the dense one, which alone could explain a gain.');
  }
  const passes = (runs[0]?.cost.trainedBytes ?? 0) / trainingBytes;
  if (passes > 2)
    cautions.push(`Each arm read the training text ${fixed(passes, 1)} times, which invites overfitting.`);
  if (base.batchBytes.length < 30) {
    cautions.push(`With only ${base.batchBytes.length} held-out batches the intervals are too narrow.`);
  }
  if (new Set(runs.map((run) => run.backend)).size > 1) {
    cautions.push('The runs used different devices, so their costs cannot be compared.');
  }
  return cautions;
}

/** Puts the comparisons into plain words. */
export function verdictOf(results: Results, { loss, againstDense, tasks, worth }: Evidence): Verdict {
  const broken = mismatches(results);
  if (broken.length > 0) {
    return { outcome: null, headline: 'No verdict: the arms were not matched.', findings: [], cautions: broken };
  }
  const find: Find = (arm) => loss.find(({ baseline }) => baseline === arm);
  const against = (title: string, arms: ArmName[]): string[] => {
    const parts = arms.flatMap((arm) => find(arm) ?? []).map((c) => `against ${nameOf(c.baseline)}, ${describe(c)}`);
    return parts.length > 0 ? [`${title}: ${parts.join('; ')}.`] : [];
  };
  const [dense, ablation] = [find('dense'), find('patch-count')];
  const isBlind = worth?.isEnough === false;
  const findings = [...(worth ? [worthFinding(worth)] : []), ...(isBlind && dense ? [headlineOf(dense)] : [])];
  if (dense) {
    findings.push(
      `Entropy minus dense is ${signed(dense.difference, 4)} bits per byte, with a corrected interval of ` +
        `${range(dense.corrected, 4)}; by seed, ${listed(dense.seeds.map(({ difference }) => signed(difference, 4)))}.`,
    );
  }
  findings.push(...against('Other routers', ['hidden', 'hybrid']));
  findings.push(...against('Controls', ['length', 'shuffled', 'constant', 'hash']));
  if (dense?.outcome === 'better') findings.push(attribution(find));
  if (ablation) {
    findings.push(`Balancing by bytes against by patches: ${describe(ablation).replace('entropy is', 'by bytes is')}.`);
  }
  findings.push(...denseFindings(againstDense));
  if (tasks.length > 0) findings.push(taskFinding(tasks));
  return {
    outcome: dense?.outcome ?? null,
    headline: isBlind
      ? 'This set-up cannot compare routers: the blocks that they route are worth too little.'
      : headlineOf(dense),
    findings,
    cautions: cautionsOf(results),
  };
}
