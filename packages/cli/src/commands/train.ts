import { constants } from 'node:os';
import { basename, join, resolve } from 'node:path';
import type { Work } from '@entropy-moe/backends';
import { InputError, messageOf, type Overrides } from '@entropy-moe/core';
import type { TrainOptions, TrainResult } from '@entropy-moe/trainer/node';
import { type Command, Option } from 'commander';
import { type BackendFlags, startBackend, startBackendInJob } from '../backend.js';
import {
  backendOption,
  type DataFlags,
  dataOptionsOf,
  integerFrom,
  jsonOption,
  numberFrom,
  type PairFlags,
  precisionOption,
  setOption,
  withDataOptions,
  withPairOptions,
} from '../options.js';
import { note, quoted, report, withCommas } from '../output.js';
import { describeComparison, describePairScores } from '../pair-scores.js';
import { stopOnSignals } from '../signals.js';
import { duration, ProgressDisplay } from '../train-progress.js';
import { trainingWork } from '../training-work.js';

interface Flags extends BackendFlags, DataFlags, PairFlags {
  out?: string;
  trainOnly?: string;
  recompute?: boolean;
  val?: string[];
  preset?: string;
  router?: string;
  template?: TrainOptions['template'];
  init?: string;
  steps?: number;
  minutes?: number;
  seed?: number;
  precision?: TrainOptions['precision'];
  resume?: boolean;
  overwrite?: boolean;
  tensorboard?: boolean;
  config?: string;
  set?: Overrides;
  plugin?: string[];
  json?: boolean;
}

const SETTINGS_HELP = `
Settings:
  "entropy-moe info tiny --settings" lists every key that --set and --config take, and docs/reference
  says what each means. Usual names work too: learningRate, batchSize, sequenceLength.`;

const FLAG_OF_SETTING: Record<string, string> = { steps: '--steps', 'moe.router': '--router' };

function defaultFolder([source]: string[]): string {
  const name = source === '-' ? 'stdin' : /^[\p{L}\p{N}_-]+/u.exec(basename(resolve(source)))?.[0];
  return join('runs', name ?? 'run');
}

export async function readOverrides({ config, set }: Pick<Flags, 'config' | 'set'>): Promise<Overrides> {
  const { readJsonFile } = await import('@entropy-moe/data');
  const stored = config === undefined ? {} : await readJsonFile(config);
  if (typeof stored !== 'object' || stored === null || Array.isArray(stored)) {
    throw new InputError(`${config}: expected a JSON object of settings, such as {"rate": 0.001}.`);
  }
  const { normalizeOverrides } = await import('@entropy-moe/trainer');
  return { ...normalizeOverrides(stored as Overrides), ...normalizeOverrides(set ?? {}) };
}

function describe(result: TrainResult, comparison: string[], plugins: string[] = []): string {
  const { bitsPerByte, heldOutBytes, preset, template, steps, seconds, sample, answers, repeatWith, out } = result;
  // Under `npm start` or `npx`, the command is not on the user's own PATH.
  const command = process.env.npm_command ? 'npx entropy-moe' : 'entropy-moe';
  const figures = answers
    ? `Held out: ${describePairScores(result)}`
    : `${bitsPerByte.toFixed(4)} bits per byte on ${withCommas(heldOutBytes)} held-out bytes`;
  const flags = Object.entries(repeatWith ?? {}).map(([key, value]) =>
    key in FLAG_OF_SETTING ? `${FLAG_OF_SETTING[key]} ${value}` : `--set ${quoted(`${key}=${JSON.stringify(value)}`)}`,
  );
  const next = answers
    ? [
        `generate ${quoted(out)} --interactive`,
        `export ${quoted(out)} --out ${quoted(`${out.replace(/\/$/, '')}-int8`)} --dtype int8`,
      ]
    : [`generate ${quoted(out)} --prompt "The "`, `score ${quoted(out)} --text "See how a text is cut into patches."`];
  return [
    `${figures}, after ${withCommas(steps)} steps (${duration(seconds)})`,
    ...comparison,
    ...(repeatWith
      ? [
          `To repeat this run, give --preset ${preset}${template ? ` --template ${template}` : ''} ${flags.join(' ')} in place of --minutes.`,
        ]
      : []),
    '',
    answers ? 'Some held-out prompts:' : 'A sample:',
    sample,
    '',
    `The model is in ${out}. Next:`,
    ...next.map((rest) => `  ${command} ${rest}${plugins.map((file) => ` --plugin ${quoted(file)}`).join('')}`),
  ].join('\n');
}

/** The time that starting up has taken counts too. */
const minutesLeft = (minutes?: number): number | undefined =>
  minutes && Math.max(minutes / 10, minutes - performance.now() / 60_000);

async function run(data: string[], flags: Flags): Promise<void> {
  const { checkFilesSurvive, joinLaunchedJob, TrainingStopped, train } = await import('@entropy-moe/trainer/node');
  const { out = defaultFolder(data), val, preset, router, init, steps, seed, resume, overwrite, tensorboard } = flags;
  const options = {
    data,
    out,
    val,
    preset,
    router,
    template: flags.template,
    init,
    steps,
    seed,
    precision: flags.precision,
    resume,
    overwrite,
    tensorboard,
  };
  const group = await joinLaunchedJob();
  const leads = !group?.rank;
  // A rank that fails alone takes the job with it, once its error has been printed. Otherwise the rest would wait for ever.
  const abortJob = (code: number): void => group?.abort(code || 1);
  process.on('exit', abortJob);
  const leaveJob = (): void => {
    process.off('exit', abortJob);
    group?.finalize();
  };

  checkFilesSurvive(out, 'the --config file', flags.config);
  const { trainOnly, recompute } = flags;
  const overrides = {
    ...(await readOverrides(flags)),
    ...(trainOnly !== undefined && { trainOnly }),
    ...(recompute && { recompute }),
  };
  const getWork = (): Promise<Work> => trainingWork({ ...options, overrides, read: dataOptionsOf(flags) });
  await (group ? startBackendInJob(flags, getWork, group) : startBackend(flags, getWork));
  const { describeParameters } = await import('@entropy-moe/blt-model');
  const display = new ProgressDisplay(describeParameters);
  const signal = stopOnSignals();
  try {
    const onProgress = display.show.bind(display);
    const result = await train({
      ...options,
      minutes: minutesLeft(flags.minutes),
      overrides,
      read: dataOptionsOf(flags),
      group,
      signal,
      onProgress,
    });
    display.clear();
    if (leads) display.warn(result.warnings);
    const comparison = await describeComparison(result);
    if (leads) report(flags.json, result, () => describe(result, comparison, flags.plugin));
    leaveJob();
  } catch (error) {
    display.clear();
    if (!(error instanceof TrainingStopped)) throw error;
    if (leads) note(messageOf(error));
    leaveJob();
    // A read of standard input may still be waiting.
    process.exit(signal.reason ?? 128 + constants.signals.SIGTERM);
  }
}

export function addTrain(program: Command): void {
  const command = program
    .command('train')
    .description(
      'train a model on your text or your prompts and completions, then score the held-out part and print a sample',
    )
    .argument('<data...>', 'files, folders, globs, or - for standard input')
    .option('--out <folder>', 'where to save the run (default: runs/NAME, after the data)')
    .option(
      '--val <data>',
      'held-out text; repeatable (default: the last tenth of the data)',
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option(
      '--preset <name>',
      'a model with its recipe: size-1 to size-5, tiny, small, thin, blt-1b, or paper for use with --init (default: by the data and --minutes)',
    )
    .option(
      '--router <name>',
      'entropy (default for text), hidden, hybrid, or dense for no experts (default for tasks, and with --minutes)',
    )
    .addOption(
      new Option('--template <name>', 'how pairs are spelled for the model (default: auto, by the examples)').choices([
        'auto',
        'plain',
        'aligned',
        'labels',
      ]),
    )
    .option('--steps <count>', 'updates of the main model (default: by the size of the data)', integerFrom(1))
    .option(
      '--minutes <n>',
      'choose the model and its steps so that the whole command takes about this long',
      numberFrom(0.01),
    )
    .option('--seed <number>', 'for the start values and the order of the rows', integerFrom(0))
    .addOption(precisionOption('auto'))
    .option('--init <model>', 'go on from this model; a dense one is upcycled if --router is sparse')
    .option(
      '--train-only <parts>',
      'freeze all but these: all-but-hash, routers, experts, or some layers, as in routers,experts:21-24',
    )
    .option('--recompute', 'save memory by computing activations again in the backward pass')
    .option('--resume', 'continue the run in --out; raise --steps to extend it')
    .option('--overwrite', 'replace what --out holds')
    .option('--tensorboard', 'also write the metrics for TensorBoard')
    .option('--config <file>', 'a JSON file of model and training settings; --set wins over it')
    .addOption(setOption())
    .addHelpText('after', SETTINGS_HELP);
  withPairOptions(withDataOptions(command)).addOption(backendOption()).addOption(jsonOption()).action(run);
}
