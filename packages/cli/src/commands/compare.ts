import { join } from 'node:path';
import { mean, messageOf, type Overrides } from '@entropy-moe/core';
import type { ArmChoice, CompareOptions, CompareProgress, Comparison } from '@entropy-moe/experiment/node';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { BackendFlags } from '../backend.js';
import {
  backendOption,
  type DataFlags,
  integerFrom,
  jsonOption,
  numberFrom,
  parseSetting,
  precisionOption,
  readOptionsOf,
  setOption,
  withDataOptions,
} from '../options.js';
import { note, report, table } from '../output.js';
import { stopOnSignals } from '../signals.js';
import { duration, ProgressDisplay } from '../train-progress.js';
import { loadTasks, type TaskFlags, withTaskOptions } from './eval-tasks.js';
import { readOverrides } from './train.js';

interface Flags extends BackendFlags, DataFlags, TaskFlags {
  out: string;
  val?: string[];
  init?: string;
  fromScratch?: boolean;
  preset?: string;
  arms?: string[];
  arm?: ArmChoice[];
  subject?: string;
  plugin?: string[];
  seeds?: number[];
  steps?: number;
  minutes?: number;
  jobs?: number;
  denseSteps?: number;
  expertWidth?: 'half' | 'full';
  precision?: CompareOptions['precision'];
  config?: string;
  set?: Overrides;
  json?: boolean;
}

const MOST_SEEDS = 20;

const commaList = (text: string): string[] => text.split(/[,\s]+/).filter(Boolean);

function parseSeeds(text: string): number[] {
  const numbers = commaList(text).map(integerFrom(0));
  if (numbers.length !== 1 || text.includes(',')) return numbers;
  const [count] = numbers;
  if (count >= 1 && count <= MOST_SEEDS) return Array.from({ length: count }, (_, i) => i + 1);
  throw new InvalidArgumentError(
    `One number is a count from 1 to ${MOST_SEEDS}. For that seed alone, write "${count},".`,
  );
}

/** `NAME:key=value,key=value`. A comma that no key follows is part of a value. */
function parseArm(text: string, earlier: ArmChoice[] = []): ArmChoice[] {
  const [, name, settings] = /^([^:=]+):(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as name:key=value,key=value.');
  return [
    ...earlier,
    { name, overrides: Object.assign({}, ...settings.split(/,(?=\s*[\w.]+=)/).map((one) => parseSetting(one.trim()))) },
  ];
}

/** Of several runs at a time, the progress line follows the oldest. */
function progressPrinter(display: ProgressDisplay, jobs: number): (progress: CompareProgress) => void {
  const began = new Map<string | undefined, number>();
  const times: number[] = [];
  let followed: string | undefined;
  return (event) => {
    if (event.type === 'training') {
      // The dense model's events have no name, and it has none for its end.
      if (event.name === undefined) began.clear();
      if (event.name !== [...began.keys()][0]) return;
      if (followed !== event.name) display.reset();
      followed = event.name;
      if (event.progress.type !== 'start') display.show(event.progress);
      return;
    }
    display.clear();
    if (event.type === 'plan') {
      for (const [name, value] of Object.entries(event.settings)) note(`${name}: ${value}`);
      for (const sentence of event.notes) note(sentence);
      const time = event.seconds ? `; the rest will take about ${duration(event.seconds)}` : '';
      note(`runs: ${event.runs}, of which ${event.finished} finished${time}`);
    } else if (event.type === 'begin') {
      began.set(event.name, performance.now());
      note(`\n${event.name}`);
    } else if (event.type === 'finished') {
      const { run, name, finished, runs } = event;
      times.push((performance.now() - (began.get(name) ?? 0)) / 1000);
      began.delete(name);
      const rest = finished < runs ? `, about ${duration(Math.ceil((runs - finished) / jobs) * mean(times))} left` : '';
      note(
        `${jobs > 1 ? `${name}: ` : ''}${run.bitsPerByte.toFixed(4)} bits per byte; ${finished} of ${runs} runs done${rest}`,
      );
    } else if (event.type === 'failed') {
      began.delete(event.name);
      note(`${jobs > 1 ? `${event.name} ` : ''}failed: ${event.message}`);
    } else note(`scoring ${event.name}`);
  };
}

function describe({ summary }: Comparison, out: string): string {
  const { headline, findings, cautions } = summary.verdict;
  const figure = (value?: number | null): string => value?.toFixed(4) ?? '-';
  const rows = Object.entries(summary.bitsPerByte).map(([arm, { mean, std }]) => {
    const against = summary.loss.find(({ baseline }) => baseline === arm);
    const intervals = [against?.spread.interval, against?.corrected].map(
      (ends) => ends?.map(figure).join(' to ') ?? '-',
    );
    return [arm, figure(mean), figure(std), figure(against?.difference), ...intervals];
  });
  return [
    table([
      ['arm', 'bits per byte', 'seed SD', `${summary.subject} minus arm`, 'over seeds', 'over batches, corrected'],
      ...rows,
    ]),
    [headline, ...[...findings, ...cautions].map((sentence) => `- ${sentence}`)].join('\n'),
    `The report is ${join(out, 'report.html')}`,
  ].join('\n\n');
}

async function run(data: string[], flags: Flags): Promise<void> {
  const { checkOutsideComparison, compare } = await import('@entropy-moe/experiment/node');
  const { out, val, init, preset, subject, seeds, steps, denseSteps, expertWidth, backend } = flags;
  const isOwn = (name: string): boolean => Boolean(flags.arm?.some((arm) => arm.name === name));
  const arms = flags.arm ? [...(flags.arms ?? ['dense']).filter((name) => !isOwn(name)), ...flags.arm] : flags.arms;
  const design = { data, out, val, init, preset, steps, denseSteps, expertWidth, backend, read: readOptionsOf(flags) };
  checkOutsideComparison(out, [flags.config]);
  const [overrides, tasks] = [await readOverrides(flags), await loadTasks(flags)];
  const { describeParameters } = await import('@entropy-moe/blt-model');
  const display = new ProgressDisplay(describeParameters);
  const signal = stopOnSignals();
  const onProgress = progressPrinter(display, flags.jobs ?? 1);
  try {
    const comparison = await compare({
      ...design,
      fromScratch: flags.fromScratch,
      minutes: flags.minutes,
      jobs: flags.jobs,
      precision: flags.precision,
      overrides,
      plugins: flags.plugin,
      arms,
      subject,
      seeds,
      tasks,
      signal,
      onProgress,
    });
    note('');
    report(flags.json, { out, ...comparison.summary }, () => describe(comparison, out));
  } catch (error) {
    display.clear();
    if (!signal.aborted) throw error;
    note(messageOf(error));
    process.exitCode = signal.reason;
  }
}

export function addCompare(program: Command): void {
  const command = program
    .command('compare')
    .description("test whether entropy routing helps on your text: the paper's experiment, with controls")
    .argument('<data...>', 'files, folders or globs')
    .requiredOption('--out <folder>', 'where runs, results.json and report.html go; give it again to carry on')
    .option(
      '--val <data>',
      'held-out text; repeatable (default: the end of the data)',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--init <model>', 'the dense model that all arms continue (default: train one)')
    .option('--from-scratch', 'train every arm from random weights, in place of continuing a dense model')
    .option(
      '--preset <name>',
      'a model with its recipe: thin (default), another preset of train, or paper for use with --init',
    )
    .option(
      '--arms <names>',
      'some of dense,entropy,hidden,hybrid,length,shuffled,constant,patch-count,hash,no-experts (default: all of these), or any other router',
      (text, earlier: string[] = []) => [...earlier, ...commaList(text)],
    )
    .option(
      '--arm <name:settings>',
      'an arm with its own settings, such as many:moe.router=hash,moe.experts=16; repeatable',
      parseArm,
    )
    .option(
      '--subject <arm>',
      'the arm that all others are compared with (default: entropy, or without it your first own)',
    )
    .option('--seeds <count|list>', 'how many seeds, or which, such as 42,43 (default: 3)', parseSeeds)
    .option('--steps <count>', 'updates of each arm (default: by the size of the data)', integerFrom(1))
    .option(
      '--minutes <number>',
      'compare at equal time: each run makes the updates that fit in this',
      numberFrom(0.01),
    )
    .option('--jobs <count>', 'runs at a time, each on its share of the cores (default: 1)', integerFrom(1))
    .option('--dense-steps <count>', 'updates of the dense model before the arms branch off', integerFrom(1))
    .addOption(
      new Option('--expert-width <width>', 'of an expert, to the dense block (default: half)').choices([
        'half',
        'full',
      ]),
    )
    .addOption(precisionOption('auto'))
    .option('--config <file>', 'a JSON file of model and training settings; --set wins over it')
    .addOption(setOption())
    .addHelpText('after', '\nA setting such as continue.rate=0.001 holds for the arms and not for the dense model.');
  withTaskOptions(withDataOptions(command), ['--seed', '--rows-out'])
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(run);
}
