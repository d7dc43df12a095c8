import type { BltModel } from '@entropy-moe/blt-model';
import { InputError } from '@entropy-moe/core';
import { readDocuments } from '@entropy-moe/data';
import type { BitsPerByte } from '@entropy-moe/eval';
import type { Command } from 'commander';
import { type BackendFlags, openModel } from '../backend.js';
import {
  backendOption,
  type DataFlags,
  entropyModelOption,
  jsonOption,
  readOptionsOf,
  withDataOptions,
} from '../options.js';
import { note, report, withCommas } from '../output.js';
import { describeTasks, loadTasks, scoreTasks, type TaskFlags, withTaskOptions } from './eval-tasks.js';

interface Flags extends BackendFlags, DataFlags, TaskFlags {
  json?: boolean;
}

type TextReport = BitsPerByte & { skipped: number };

async function scoreData(model: BltModel, data: string[], flags: Flags): Promise<TextReport> {
  const { bitsPerByte } = await import('@entropy-moe/eval');
  const documents = readDocuments(data, readOptionsOf(flags));
  // The notes may explain a failure too.
  const result = await bitsPerByte(model, documents).finally(() => {
    for (const sentence of documents.notes) note(sentence);
  });
  const { skipped } = documents.stats;
  if (skipped > 0) note(`skipped ${withCommas(skipped)} empty documents`);
  return { ...result, skipped };
}

function describeText({ bitsPerByte, bytes, documents }: TextReport): string {
  const size = `${withCommas(bytes)} bytes in ${withCommas(documents)} document${documents === 1 ? '' : 's'}`;
  return `${bitsPerByte.toFixed(4)} bits per byte (${size})`;
}

async function evaluate(source: string, data: string[], flags: Flags): Promise<void> {
  const tasks = await loadTasks(flags);
  if (data.length === 0 && tasks.length === 0) {
    throw new InputError('Nothing to measure. Give a text after the model, or a task with --task NAME=PATH.');
  }
  const model = await openModel(source, flags);
  const text = data.length > 0 ? await scoreData(model, data, flags) : undefined;
  const scores = tasks.length > 0 ? await scoreTasks(model, tasks, flags) : undefined;
  report(flags.json, { ...text, ...scores }, () =>
    [text && describeText(text), scores && describeTasks(scores)].filter(Boolean).join('\n\n'),
  );
}

export function addEval(program: Command): void {
  const command = program
    .command('eval')
    .description('measure bits per byte on a text, or accuracy on multiple-choice tasks')
    .argument('<model>', 'a model folder or Hub name')
    .argument('[data...]', 'files, folders, archives, globs, or - for standard input');
  withTaskOptions(withDataOptions(command))
    .addOption(entropyModelOption())
    .addOption(backendOption())
    .addOption(jsonOption())
    .action(evaluate);
}
