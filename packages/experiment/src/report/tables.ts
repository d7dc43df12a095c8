// The report's tables as plain text cells, for both HTML and Markdown.
import { mean, sum } from '@entropy-moe/core';
import { type ArmName, armOf } from '../arms.js';
import { hasSameBatches, startGap } from '../checks.js';
import type { LossComparison, Outcome } from '../comparisons.js';
import { fixed, MISSING, plural, range, signed, whole } from '../format.js';
import { finishedArms, pairedRuns, type Results, type Run, runsOf, subjectOf, taskNames } from '../results.js';
import type { Summary } from '../summary.js';
import { PAPER, PAPER_COLUMNS, paperDifference, SIX_TASKS } from './paper.js';

/** A table with no rows is not shown. A column or row whose name starts with "Paper" holds the paper's figures. */
export interface Table {
  title: string;
  note: string;
  header: string[];
  rows: string[][];
}

const finding = (outcome: Outcome, arm: ArmName): string =>
  ({ better: `${arm} better`, worse: `${arm} worse`, unreplicated: 'one seed only', none: 'not detectable' })[outcome];

function shown<T>(value: T | null | undefined, format: (value: T) => string): string {
  return value === null || value === undefined ? MISSING : format(value);
}

/** The mean over the runs that have the figure. */
function meanOf<T>(runs: T[], figure: (run: T) => number | null | undefined): number | undefined {
  const values = runs.flatMap((run) => figure(run) ?? []);
  return values.length > 0 ? mean(values) : undefined;
}

const cell = (value: number | null | undefined, digits: number): string => shown(value, (x) => fixed(x, digits));

const withPaper = (ours: string, paper: number | undefined, digits: number): string =>
  paper === undefined ? ours : `${ours} (${fixed(paper, digits)})`;

function rowsByArm(results: Results, cells: (runs: Run[], arm: ArmName) => string[] | null): string[][] {
  return finishedArms(results).flatMap((arm) => {
    const row = cells(runsOf(results, arm), arm);
    return row ? [[armOf(results, arm).label, ...row]] : [];
  });
}

export function armTable(results: Results): Table {
  const start = results.fromScratch ? 'start from random weights' : 'continue one dense model';
  return {
    title: 'The arms',
    note: `An arm is one variant of the model. All ${start}, and those of one seed see the same batches. A patch is a run of bytes that the global model takes as one step.`,
    header: ['Arm', 'What it is'],
    rows: results.arms.map((arm) => [armOf(results, arm).label, armOf(results, arm).meaning]),
  };
}

export function qualityTable(results: Results, summary: Summary): Table {
  const { base, seeds } = results;
  return {
    title: 'Held-out bits per byte',
    note:
      `Lower is better. ${results.fromScratch ? 'An untrained model' : 'The dense model that all arms continue'} scores ${fixed(base.bitsPerByte, 4)} on these ` +
      `${whole(sum(base.batchBytes))} bytes. The network leaves out the hash tables, entropy model and routers. ` +
      `The paper used another model size and other text${results.fromScratch ? ', and continued a dense model' : ''}: compare its order of arms, not its values.`,
    header: ['Arm', 'Mean', 'Seed SD', ...seeds.map((seed) => `Seed ${seed}`), 'Network parameters', 'Active', 'Paper'],
    rows: rowsByArm(results, (runs, arm) => [
      cell(summary.bitsPerByte[arm]?.mean, 4),
      cell(summary.bitsPerByte[arm]?.std, 4),
      ...seeds.map((seed) => cell(runs.find((run) => run.seed === seed)?.bitsPerByte, 4)),
      whole(runs[0].parameters.total),
      whole(runs[0].parameters.active),
      cell(PAPER[arm]?.bitsPerByte, 4),
    ]),
  };
}

/** On a phone, only the first two show without scrolling. */
const DIFFERENCE_HEADER = ['Δ', 'Finding', 'Over seeds', 'Over batches', 'Corrected', 'Seeds below 0'];

function differenceCells(comparison: LossComparison): string[] {
  const { arm, difference, interval, corrected, spread, seeds, outcome } = comparison;
  return [
    signed(difference, 4),
    finding(outcome, arm),
    shown(spread.interval, (ends) => range(ends, 4)),
    range(interval, 4),
    range(corrected, 4),
    `${seeds.filter((seed) => seed.difference < 0).length} of ${seeds.length}`,
  ];
}

export function differenceTable(results: Results, { loss, familySize }: Summary): Table {
  const subject = subjectOf(results);
  return {
    title: `${armOf(results, subject).label} minus each other arm`,
    note:
      `Bits per byte; negative favours ${subject}. The interval over seeds is Student's t at 95%. For that over batches, each ` +
      `batch's loss is averaged over seeds, and ${results.base.batchBytes.length} matched batches are resampled 10,000 times, so it ` +
      `leaves out the spread between seeds. The corrected interval is that one widened (Bonferroni) for ${plural(familySize, 'comparison')}. ` +
      'A difference counts if both the interval over seeds and the corrected one exclude zero. ' +
      'Arms that differ only by the luck of their seeds pass that in one comparison of twenty at most.',
    header: ['Against', ...DIFFERENCE_HEADER, 'Paper Δ'],
    rows: loss.map((comparison) => [
      armOf(results, comparison.baseline).label,
      ...differenceCells(comparison),
      shown(paperDifference(comparison), (value) => signed(value, 4)),
    ]),
  };
}

export function againstDenseTable(results: Results, { againstDense = [] }: Summary): Table {
  return {
    title: 'The other arms minus dense',
    note: `Bits per byte; negative favours the arm. The intervals and the rule are those of the comparisons with ${subjectOf(results)}.`,
    header: ['Arm', ...DIFFERENCE_HEADER],
    rows: againstDense.map((comparison) => [armOf(results, comparison.arm).label, ...differenceCells(comparison)]),
  };
}

export function seedTable(results: Results, { loss }: Summary): Table {
  const { seeds } = results;
  const hasAblation = subjectOf(results) === 'entropy' && results.arms.includes('patch-count');
  return {
    title: 'The same differences, seed by seed',
    note: `Each with its own paired 95% interval over batches.${hasAblation ? ' The patch-count row is the ablation of byte-weighted balance.' : ''}`,
    header: ['Against', ...seeds.map((seed) => `Seed ${seed}`)],
    rows: loss.map((comparison) => [
      armOf(results, comparison.baseline).label,
      ...seeds.map((seed) => {
        const own = comparison.seeds.find((test) => test.seed === seed);
        return shown(own, ({ difference, interval }) => `${signed(difference, 4)} ${range(interval, 4)}`);
      }),
    ]),
  };
}

export function accuracyTable(results: Results, metric: 'acc' | 'accNorm'): Table {
  const tasks = taskNames(results);
  const hasSix = SIX_TASKS.every((task) => tasks.includes(task));
  const columns = hasSix ? [...tasks, 'Avg-6'] : tasks;
  const percentages = (runs: Run[], key: typeof metric | 'chance'): string[] => {
    const shares = new Map(tasks.map((task) => [task, meanOf(runs, (run) => run.tasks[task]?.[key])]));
    const six = SIX_TASKS.flatMap((task) => shares.get(task) ?? []);
    const values = [...shares.values(), ...(hasSix ? [six.length === 6 ? mean(six) : undefined] : [])];
    return values.map((share) => shown(share, (value) => fixed(100 * value, 2)));
  };
  const counts = (key: 'rows' | 'truncated'): string[] =>
    columns.map((task) => {
      const count = meanOf(results.runs, (run) => run.tasks[task]?.[key]);
      return shown(count, whole);
    });
  const ours = rowsByArm(results, (runs, arm) =>
    armOf(results, arm).kind === 'main' ? percentages(runs, metric) : null,
  );
  const paper = Object.entries(PAPER).flatMap(([arm, { accuracy } = {}]) =>
    accuracy ? [[`Paper, ${arm}`, ...columns.map((task) => cell(accuracy[PAPER_COLUMNS.indexOf(task)], 2))]] : [],
  );
  const rows = [...ours, ['Chance', ...percentages(results.runs, 'chance')]];
  if (metric === 'acc') {
    rows.push(['Rows', ...counts('rows')], ['Rows with a cut prompt', ...counts('truncated')]);
    if (tasks.some((task) => PAPER_COLUMNS.includes(task))) rows.push(...paper);
  }
  return {
    title: metric === 'acc' ? 'Accuracy (acc, %)' : 'Length-normalised accuracy (acc_norm, %)',
    note:
      metric === 'acc'
        ? 'Means over seeds. Avg-6 is the unweighted mean of the six tasks other than MMLU. Read each figure against the Chance row: a small model may score below it.'
        : "Each choice's log-probability is divided by its length in characters.",
    header: ['Arm', ...columns],
    rows: tasks.length > 0 ? rows : [],
  };
}

export function taskTestTable(results: Results, { tasks }: Summary): Table {
  const subject = subjectOf(results);
  const { label } = armOf(results, subject);
  const pValue = (p: number): string => (p < 1e-3 ? p.toExponential(2) : fixed(p, 4));
  return {
    title: 'Paired tests of accuracy',
    note:
      `${label} minus the baseline in points of acc, with exact two-sided McNemar tests. The Holm correction covers ` +
      'all tasks and baselines of one seed. A difference counts if it passes at 0.05 in every seed, and its interval over seeds excludes zero.',
    header: ['Task', 'Against', 'Seed', 'Δ', '95% interval', `${label} only / baseline only`, 'Holm p', 'Finding'],
    rows: tasks.flatMap(({ task, baseline, seeds, outcome }) =>
      seeds.map(({ seed, difference, interval, firstOnly, secondOnly, pHolm }, i) => [
        task,
        armOf(results, baseline).label,
        String(seed),
        signed(100 * difference, 2),
        range([100 * interval[0], 100 * interval[1]], 2),
        `${firstOnly} / ${secondOnly}`,
        pValue(pHolm),
        i === 0 ? finding(outcome, subject) : '',
      ]),
    ),
  };
}

export function routingTable(results: Results): Table {
  const measures = ['activeExperts', 'effectiveExperts', 'top2Mass', 'entropyJsd'] as const;
  const digits = [2, 2, 3, 4];
  const sample = results.runs.find((run) => run.routing)?.routing;
  return {
    title: 'Routing geometry',
    note:
      "Means over layers and seeds on the held-out text, with the paper's in brackets. Active experts have at least " +
      '1% of the assignments. The divergence (JSD, in bits) is between patches below and above the median entropy. ' +
      `Patches average ${cell(sample?.meanPatchLength, 2)} bytes, and their entropy and log length correlate at ` +
      `${cell(sample?.lengthCorrelation, 2)}.`,
    header: ['Arm', 'Active experts', 'Effective experts', 'Top-2 mass', 'Entropy JSD'],
    rows: rowsByArm(results, (runs, arm) => {
      if (!runs[0].routing) return null;
      return measures.map((measure, i) => {
        const ours = meanOf(runs, (run) => run.routing?.[measure]);
        return withPaper(cell(ours, digits[i]), PAPER[arm]?.routing?.[i], digits[i]);
      });
    }),
  };
}

const TIMINGS = {
  fast: {
    keys: ['fastStepSeconds', 'fastBytesPerSecond'],
    method:
      "Each run's time is that which one update in twenty beats, since other work on a machine distorts it least.",
  },
  median: {
    keys: ['medianStepSeconds', 'bytesPerSecond'],
    method: "Each run's time is its median update, which other work on the machine distorts.",
  },
} as const;

export function costTable(results: Results): Table {
  const { keys, method } = TIMINGS[results.runs.every(({ cost }) => 'fastStepSeconds' in cost) ? 'fast' : 'median'];
  const ratios = [...keys, 'peakMemoryBytes'] as const;
  return {
    title: 'Cost',
    note:
      `${method} It leaves out the first 5% of updates and reading the batch, and is averaged over seeds. ` +
      "Memory is the peak resident size of a process that trained only that arm; it leaves out a GPU's memory. " +
      "Ratios are to the dense arm of the same seed, with the paper's in brackets.",
    header: ['Arm', 'Router parameters', 'Step (ms)', 'Valid bytes/s', 'Peak MiB', 'Time ×', 'Speed ×', 'Memory ×'],
    rows: rowsByArm(results, (runs, arm) => {
      const [seconds, speed, memory] = ratios.map((key) => meanOf(runs, (run) => run.cost[key]));
      return [
        whole(runs[0].parameters.routers),
        shown(seconds, (value) => fixed(1000 * value, 1)),
        shown(speed, whole),
        shown(memory, (bytes) => whole(bytes / 2 ** 20)),
        ...ratios.map((key, i) => {
          const ratio = meanOf(
            pairedRuns(results, arm, 'dense'),
            ([{ cost: own }, { cost: dense }]) => Number(own[key]) / Number(dense[key]),
          );
          return withPaper(cell(ratio, 2), PAPER[arm]?.cost?.[i], 2);
        }),
      ];
    }),
  };
}

/** Only upcycled arms start at the dense model's loss, and only their half-width experts start in pairs. */
export function checkTable(results: Results): Table {
  const upcycled = !results.fromScratch;
  const paired = upcycled && results.expertWidth === 'half';
  const largest = (values: number[]): string => (values.length > 0 ? Math.max(...values).toExponential(1) : MISSING);
  const sameBatches = (runs: Run[]): string => (runs.every((run) => hasSameBatches(results, run)) ? 'yes' : 'NO');
  const pairCells = (runs: Run[]): string[] => {
    const [split, gap] = (['splitPairs', 'weightGap'] as const).map((key) => meanOf(runs, (run) => run.routing?.[key]));
    return [shown(split, (share) => `${fixed(100 * share, 1)}%`), cell(gap, 3)];
  };
  const notes = [
    results.minutes &&
      'A short trial settled the updates of each arm. Their seconds also show how the machine drifted.',
    upcycled && "The start gap is the largest distance from the dense model's bits per byte on the first batch.",
    'The identity error is the largest gap between logged byte load and patch share × mean length (paper: 3.4e-8).',
    paired &&
      'Half-width experts start in pairs that are always chosen together with equal weights, so the last two ' +
        'columns start at 0 and show how far training separated them.',
  ];
  return {
    title: 'Checks',
    note: notes.filter(Boolean).join(' '),
    header: [
      'Arm',
      results.minutes ? 'Seconds of updates' : 'Same batches',
      ...(upcycled ? ['Start gap'] : []),
      'Identity error',
      ...(paired ? ['Patches on a split pair', 'Mixture weight gap'] : []),
    ],
    rows: rowsByArm(results, (runs) => [
      results.minutes
        ? shown(
            meanOf(runs, ({ cost }) => cost.trainingSeconds),
            whole,
          )
        : sameBatches(runs),
      ...(upcycled ? [largest(runs.flatMap((run) => startGap(results, run) ?? []))] : []),
      largest(runs.flatMap((run) => run.routing?.identityError ?? [])),
      ...(paired ? pairCells(runs) : []),
    ]),
  };
}

export function settingsTable({ settings, runs }: Results): Table {
  const backends = [...new Set(runs.map((run) => run.backend))].join(', ') || MISSING;
  return {
    title: 'Settings',
    note: 'Shared by all arms.',
    header: ['Setting', 'Value'],
    rows: Object.entries({ ...settings, backend: backends }).map(([name, value]) => [name, String(value)]),
  };
}
