import { InputError } from '@entropy-moe/core';
import { listSources } from '@entropy-moe/data';
import type { Command } from 'commander';
import { type AnswerFlags, answerOptionsOf, withAnswerOptions } from '../answer-options.js';
import { type BackendFlags, openModel } from '../backend.js';
import { jsonLine } from '../byte-output.js';
import { backendOption, entropyModelOption, jsonOption, withDataOptions, withPairOptions } from '../options.js';
import { note, printable, send } from '../output.js';
import { describeData, type ScoreFlags, scoreData } from './eval-data.js';
import { checkOutputs } from './eval-outputs.js';
import { describeTasks, loadTasks, scoreTasks, type TaskFlags, withTaskOptions } from './eval-tasks.js';

interface Flags extends AnswerFlags, BackendFlags, ScoreFlags, TaskFlags {
  json?: boolean;
}

async function evaluate(source: string, data: string[], flags: Flags): Promise<void> {
  const tasks = await loadTasks(flags);
  const answering = await answerOptionsOf(flags);
  const needsData = [flags.perDocument, flags.plot, ...Object.values(answering)].some((value) => value !== undefined);
  if (data.length === 0 && (tasks.length === 0 || needsData)) {
    throw new InputError('Nothing to measure. Give a text after the model, or a task with --task NAME=PATH.');
  }
  const taskFiles = tasks.flatMap(({ files, exampleFiles }) => [...files, ...exampleFiles]);
  const targets = flags.targets ? await listSources([flags.targets].flat()) : [];
  const forms = [flags.choices ?? [], flags.jsonSchema ?? []].flat();
  await checkOutputs(flags, [
    ...data,
    ...forms,
    ...(flags.train ?? []),
    ...targets.map(({ path }) => path),
    ...taskFiles,
  ]);
  const model = await openModel(source, flags, 'score');
  const text = data.length > 0 ? await scoreData(source, model, data, flags, answering) : undefined;
  const scores = tasks.length > 0 ? await scoreTasks(model, tasks, flags) : undefined;
  const described = [text && (await describeData(text)), scores && describeTasks(scores)].filter(Boolean).join('\n\n');
  // Standard output then holds the documents' lines alone.
  if (flags.perDocument === '-') note(described);
  else await send(flags.json ? jsonLine({ ...text, ...scores }) : `${printable(described)}\n`);
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('measure bits per byte on a text, exact match on pairs, or accuracy on multiple-choice tasks')
    .argument('<model>', 'a model folder or Hub name')
    .argument('[data...]', 'files, folders, archives, globs, or - for standard input')
    .option(
      '--per-document <file>',
      "write each document's source, place, bits per byte and surprise as JSONL; - is standard output",
    )
    .option(
      '--train <data>',
      "the pairs that the model learnt, for the baselines; repeatable (default: those in the model's training folder)",
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option('--plot <file>', 'for pairs: draw how often answers are right at each confidence, as SVG');
  withTaskOptions(withPairOptions(withDataOptions(withAnswerOptions(command))))
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(evaluate);
}
