// The multiple-choice half of `eval`.
import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import type { MultipleChoiceTask, TaskAverage, TaskResult } from '@entropy-moe/eval';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { integerFrom } from '../options.js';
import { note, table, withCommas } from '../output.js';
import { Tally, warn } from '../warnings.js';

interface TaskSource {
  name: string;
  path: string;
}

export interface TaskFlags {
  task?: TaskSource[];
  tasks?: string;
  fewShot?: number;
  limit?: number;
  sample?: 'random' | 'first';
  seed?: number;
  split?: string;
  choiceCount?: number;
  rowsOut?: string;
  encoding?: string;
}

export interface TasksReport {
  tasks: Record<string, Omit<TaskResult, 'perRow' | 'name'>>;
  avg6?: TaskAverage;
}

const PROGRESS_INTERVAL_MS = 10_000;

function addSource(text: string, earlier: TaskSource[] = []): TaskSource[] {
  const [, name, path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME=PATH, such as piqa=data/valid.jsonl.');
  return [...earlier, { name, path }];
}

const settingOptions = (): Option[] => [
  new Option('--few-shot <n>', 'solved examples before each question (default: 0)').argParser(integerFrom(0)),
  new Option('--limit <n>', 'score at most this many rows of each task').argParser(integerFrom(1)),
  new Option('--sample <how>', 'which rows --limit keeps (default: random)').choices(['random', 'first']),
  new Option('--seed <n>', 'for the random rows and examples (default: 0)').argParser(integerFrom(0)),
  new Option('--split <name>', "the split to take from a task's folder (default: the usual one)"),
  new Option('--choice-count <n>', 'keep only the rows with this many choices').argParser(integerFrom(2)),
  new Option('--rows-out <file>', "save each row's scores, for paired tests"),
];

export function withTaskOptions(command: Command, without: string[] = []): Command {
  command
    .option('--task <name=path...>', 'a multiple-choice task and its file or folder; repeatable', addSource)
    .option('--tasks <folder>', 'every built-in task that has a file or folder in this one');
  for (const option of settingOptions()) if (!without.includes(option.long ?? '')) command.addOption(option);
  return command;
}

/** Loads every task and checks the output path, so that a mistake shows before any scoring. */
export async function loadTasks(flags: TaskFlags): Promise<MultipleChoiceTask[]> {
  if (!flags.task && flags.tasks === undefined) {
    const stray = settingOptions().find((option) => option.attributeName() in flags);
    if (stray) throw new InputError(`${stray.long} applies to tasks only. Add --task NAME=PATH, or drop it.`);
    return [];
  }
  const { checkTaskResultsPath, findTasks, loadTask } = await import('@entropy-moe/eval/node');
  const sources = [...(flags.tasks === undefined ? [] : await findTasks(flags.tasks)), ...(flags.task ?? [])];
  const twice = sources.find(({ name }, i) => sources.findIndex((other) => other.name === name) < i);
  if (twice)
    throw new InputError(`The task ${twice.name} is given twice. Give it once, with a folder if it has several files.`);
  if (flags.rowsOut !== undefined) await checkTaskResultsPath(flags.rowsOut);
  const tasks: MultipleChoiceTask[] = [];
  const { fewShot, limit, sample, seed, split, choiceCount, encoding } = flags;
  const options = { fewShot, limit, sample, seed, split, choiceCount, encoding };
  for (const { name, path } of sources) tasks.push(await loadTask(name, path, options));
  return tasks;
}

const filesLabel = (files: string[]): string => files[0] + (files.length > 1 ? ` and ${files.length - 1} more` : '');

export async function scoreTasks(
  model: BltModel,
  tasks: MultipleChoiceTask[],
  { rowsOut }: TaskFlags,
): Promise<TasksReport> {
  const { promptWarnings } = await import('@entropy-moe/blt-model');
  const { averageOfSix, evaluateTask } = await import('@entropy-moe/eval');
  const { saveTaskResults } = await import('@entropy-moe/eval/node');
  const results: TaskResult[] = [];
  for (const task of tasks) {
    const examples = task.exampleFiles.length > 0 ? filesLabel(task.exampleFiles) : 'its other rows';
    note(`${task.name}: ${filesLabel(task.files)}${task.fewShot > 0 ? `; ${task.fewShot}-shot from ${examples}` : ''}`);
    const longPrompts = new Tally();
    for (const { index, prompt } of task.rows) {
      longPrompts.add(`${task.name}, row ${withCommas(index + 1)}`, promptWarnings(model.config, prompt));
    }
    longPrompts.warnings.forEach(warn);
    let noted = Date.now();
    const onProgress = (done: number, rows: number): void => {
      if (Date.now() - noted < PROGRESS_INTERVAL_MS) return;
      noted = Date.now();
      note(`${task.name}: ${withCommas(done)} of ${withCommas(rows)} rows`);
    };
    results.push(await evaluateTask(model, task, { onProgress }));
    if (rowsOut !== undefined) await saveTaskResults(rowsOut, results);
  }
  const summaries = results.map(({ name, perRow: _, ...summary }) => [name, summary]);
  return { tasks: Object.fromEntries(summaries), avg6: averageOfSix(results) };
}

export function describeTasks({ tasks, avg6 }: TasksReport): string {
  const percents = ({ acc, accNorm, chance }: TaskAverage): string[] =>
    [acc, accNorm, chance].map((share) => `${(100 * share).toFixed(2)}%`);
  const rows = Object.entries(tasks).map(([name, task]) => {
    const count = withCommas(task.rows) + (task.sample ? ` ${task.sample} of ${withCommas(task.totalRows)}` : '');
    return [name, task.split ?? '-', count, ...percents(task), withCommas(task.truncated)];
  });
  const header = ['task', 'split', 'rows', 'acc', 'acc_norm', 'chance', 'prompts cut'];
  return table([header, ...rows, ...(avg6 ? [['Avg-6', '', '', ...percents(avg6)]] : [])]);
}
