import { mean } from '@entropy-moe/core';
import { type ArmName, armOf, isBuiltIn } from './arms.js';
import { mismatches, startsApart } from './checks.js';
import { excludesZero, type LossComparison, type Outcome, type TaskComparison, type Worth } from './comparisons.js';
import { capitalised, fixed, listed, plural, range, signed } from './format.js';
import { finishedArms, type Results, runsOf, subjectOf, taskNames } from './results.js';

/** What a comparison shows, in sentences. */
export interface Verdict {
  /** Of the subject, as a rule entropy routing, against the arm that the headline names; null unless both have matched runs. */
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

/** Of the arms' training times, in a comparison at equal time. */
const MOST_TIME_SPREAD = 1.15;

type Find = (arm: ArmName) => LossComparison | undefined;

/** From the weakest claim to the strongest: what remains possible if entropy does not beat this control. */
const CONTROLS: [ArmName, string][] = [
  ['constant', 'a router that sends every patch to the same experts, so the gain cannot be credited to routing'],
  ['shuffled', 'routing on shuffled entropy, so the gain may come from having more experts and not from entropy'],
  ['length', 'routing on patch length alone, so the gain may come from the length that entropy carries'],
];

/** As it stands in the middle of a sentence. */
const nameOf = (results: Results, arm: ArmName): string =>
  isBuiltIn(arm) ? armOf(results, arm).label.toLowerCase() : arm;

const phraseFor = (arm: ArmName): string =>
  arm === 'entropy' ? 'entropy routing' : arm === 'dense' ? 'the dense model' : `the arm ${arm}`;

/** What the headline is about: the dense arm if that is among the others, and else the best of them. */
function mainComparison(results: Results, loss: LossComparison[]): LossComparison | undefined {
  const subject = subjectOf(results);
  if (subject === 'entropy' || (subject !== 'dense' && results.arms.includes('dense')))
    return loss.find(({ baseline }) => baseline === 'dense');
  return loss.toSorted((a, b) => b.difference - a.difference)[0];
}

function headlineOf(subject: ArmName, main: LossComparison | undefined): string {
  if (!main) {
    const needed =
      subject === 'entropy' ? 'the dense and entropy arms' : `the arm ${subject} and one to compare it with`;
    return `No verdict: it needs ${needed}, finished with the same seed.`;
  }
  const [own, other] = [subject, main.baseline].map(phraseFor);
  const size = `${fixed(Math.abs(main.difference), 4)} bits per byte`;
  return {
    better: `${capitalised(own)} beats ${other} by ${size}.`,
    worse: `${capitalised(own)} is worse than ${other} by ${size}.`,
    unreplicated: `Not established: one seed puts ${own} ${size} ${main.difference < 0 ? 'below' : 'above'} ${other}.`,
    none: `No detectable difference between ${own} and ${other}.`,
  }[main.outcome];
}

/** The interval over seeds comes first, since it is as a rule the wider, and so the one that decides. */
function mainFinding({ arm, baseline, difference, spread, corrected, seeds }: LossComparison): string {
  const size = `${isBuiltIn(arm) ? capitalised(arm) : arm} minus ${baseline} is ${signed(difference, 4)} bits per byte`;
  const overBatches = `Over held-out batches alone, the corrected interval is ${range(corrected, 4)}.`;
  if (!spread.interval) return `${size}, by one seed. ${overBatches}`;
  const bySeed = listed(seeds.map((seed) => signed(seed.difference, 4)));
  return `${size}, with an interval over seeds of ${range(spread.interval, 4)}; by seed, ${bySeed}. ${overBatches}`;
}

function worthFinding({ mean: gap, interval, isEnough }: Worth): string {
  const size = `The global feed-forward blocks are worth ${signed(gap, 4)} bits per byte`;
  if (!interval) return `${size}, by one seed.`;
  const remedy = isEnough
    ? ''
    : " That is small beside the seeds' spread: train for longer, or give the patch model more of the work.";
  return `${size}, with an interval over seeds of ${range(interval, 4)}.${remedy}`;
}

function describe({ arm, outcome, difference, corrected }: LossComparison): string {
  const words = {
    better: `${arm} is better`,
    worse: `${arm} is worse`,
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

function taskFinding(results: Results, tasks: TaskComparison[]): string {
  const found = tasks
    .filter(({ outcome }) => outcome !== 'none')
    .map(({ task, baseline, outcome, seeds }) => {
      const side = seeds[0].difference > 0 ? 'above' : 'below';
      return `${side} ${nameOf(results, baseline)} on ${task}${outcome === 'unreplicated' ? ' (one seed only)' : ''}`;
    });
  const family = plural(tasks.length, 'comparison');
  if (found.length === 0) return `Downstream tasks: no detectable difference in ${family}.`;
  return `Downstream tasks, of ${family}: ${subjectOf(results)} is ${listed(found)}.`;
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
        `On ${task}, ${listed(stuck.map((arm) => nameOf(results, arm)))} gave one answer throughout, so that score measures nothing.`,
      );
  }
  const dense = runsOf(results, 'dense');
  if (dense.length > 0 && !results.fromScratch && mean(dense.map((run) => run.bitsPerByte)) > base.bitsPerByte) {
    cautions.push('Continuing made even the dense model worse, so the arms may differ in overfitting, not learning.');
  }
  const sized = runs.filter(({ arm }) => arm !== 'no-experts');
  if (!results.minutes && new Set(sized.map((run) => run.parameters.active)).size > 1) {
    const what = sized.every(({ arm }) => isBuiltIn(arm))
      ? 'The sparse arms have more active parameters than the dense one'
      : 'The arms differ in their active parameters';
    cautions.push(`${what}, which alone could explain a gain.`);
  }
  const apart = finishedArms(results).filter((arm) => runsOf(results, arm).some((run) => startsApart(results, run)));
  if (apart.length > 0) {
    cautions.push(
      `Upcycling changed the loss of ${listed(apart)} before any update, which is a handicap. --from-scratch has none.`,
    );
  }
  const times = finishedArms(results).map((arm) => mean(runsOf(results, arm).map(({ cost }) => cost.trainingSeconds)));
  const spread = Math.max(...times) / Math.min(...times);
  if (results.minutes && spread > MOST_TIME_SPREAD) {
    cautions.push(
      `One arm's updates took ${fixed(spread, 2)} times as long as another's. Unless the machine's speed drifted, the time was not equal.`,
    );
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
    const parts = arms
      .flatMap((arm) => find(arm) ?? [])
      .map((c) => `against ${nameOf(results, c.baseline)}, ${describe(c)}`);
    return parts.length > 0 ? [`${title}: ${parts.join('; ')}.`] : [];
  };
  const subject = subjectOf(results);
  const main = mainComparison(results, loss);
  const headline = headlineOf(subject, main);
  const isBlind = worth?.isEnough === false;
  const findings = [...(worth ? [worthFinding(worth)] : []), ...(isBlind && main ? [headline] : [])];
  if (main) findings.push(mainFinding(main));
  const isEntropy = subject === 'entropy';
  const own = results.arms.filter((arm) => !isBuiltIn(arm));
  findings.push(
    ...against('Other routers', ['entropy', 'hidden', 'hybrid', ...(isEntropy ? [] : ['patch-count']), ...own]),
  );
  findings.push(...against('Controls', ['length', 'shuffled', 'constant', 'hash']));
  if (isEntropy && main?.outcome === 'better') findings.push(attribution(find));
  const ablation = isEntropy && find('patch-count');
  if (ablation) {
    findings.push(`Balancing by bytes against by patches: ${describe(ablation).replace('entropy is', 'by bytes is')}.`);
  }
  findings.push(...denseFindings(againstDense));
  if (tasks.length > 0) findings.push(taskFinding(results, tasks));
  return {
    outcome: main?.outcome ?? null,
    headline: isBlind
      ? 'This set-up cannot compare routers: the blocks that they route are worth too little.'
      : headline,
    findings,
    cautions: cautionsOf(results),
  };
}
