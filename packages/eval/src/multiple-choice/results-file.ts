import { access, constants, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError, messageOf, validate } from '@entropy-moe/core';
import { makeFolder } from '@entropy-moe/core/node';
import { readRecords } from '@entropy-moe/data';
import { z } from 'zod';
import type { TaskResult } from './evaluate.js';

const FORMAT = 'entropy-moe-task-results';
const VERSION = 1;

const count = z.int().min(0);
const share = z.number().min(0).max(1);

const headerSchema = z.object({
  format: z.literal(FORMAT, 'this is not a file of task results'),
  version: z.literal(VERSION, `this release reads version ${VERSION} only; update entropy-moe`),
  tasks: z.array(
    z.object({
      name: z.string(),
      files: z.array(z.string()),
      split: z.string().optional(),
      totalRows: count,
      sample: z.enum(['random', 'first']).optional(),
      seed: z.int(),
      fewShot: count,
      exampleFiles: z.array(z.string()),
      rows: count,
      acc: share,
      accNorm: share,
      chance: share,
      truncated: count,
      fingerprint: z.string(),
    }),
  ),
});

const rowSchema = z.object({
  task: z.string(),
  index: count,
  answer: count,
  scores: z.array(z.number()),
  pick: count,
  correct: z.boolean(),
  pickNorm: count,
  correctNorm: z.boolean(),
  truncated: z.boolean(),
});

const unwritable = (file: string, error: unknown): InputError =>
  new InputError(`${file}: it cannot be written (${messageOf(error)}). Choose another path.`);

/** @internal Creates the file's folder, and throws unless results may be saved there: only earlier results are ever replaced. */
export async function checkTaskResultsPath(file: string): Promise<void> {
  const entry = await stat(file).catch(() => undefined);
  try {
    makeFolder(dirname(file));
    await access(dirname(file), constants.W_OK);
    if (!entry || (entry.isFile() && (entry.size === 0 || (await readFile(file)).subarray(0, 100).includes(FORMAT))))
      return;
  } catch (error) {
    throw unwritable(file, error);
  }
  throw new InputError(`${file}: it exists and holds something other than task results. Choose another name.`);
}

/** Writes JSON Lines: a header with each task's summary, then a line for each row. */
export async function saveTaskResults(file: string, results: TaskResult[]): Promise<void> {
  const header = { format: FORMAT, version: VERSION, tasks: results.map(({ perRow: _, ...summary }) => summary) };
  const rows = results.flatMap(({ name, perRow }) => perRow.map((row) => ({ task: name, ...row })));
  await checkTaskResultsPath(file);
  const partial = `${file}.${process.pid}.partial`;
  try {
    await writeFile(partial, [header, ...rows].map((line) => `${JSON.stringify(line)}\n`).join(''));
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw unwritable(file, error);
  }
}

/** Reads what `saveTaskResults` or `eval --rows-out` has written. */
export async function loadTaskResults(file: string): Promise<TaskResult[]> {
  let results: TaskResult[] | undefined;
  for await (const { value, place } of readRecords(file, { format: 'jsonl' })) {
    if (results) {
      const { task, ...row } = validate(rowSchema, value, place);
      results.find(({ name }) => name === task)?.perRow.push(row);
    } else results = validate(headerSchema, value, place).tasks.map((summary) => ({ ...summary, perRow: [] }));
  }
  if (results?.every(({ rows, perRow }) => perRow.length === rows)) return results;
  throw new InputError(`${file}: it does not hold the rows that its first line states. Run the evaluation again.`);
}
