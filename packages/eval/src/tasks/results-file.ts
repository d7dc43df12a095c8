import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { InputError, messageOf, validate } from '@entropy-moe/core';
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

/** Writes JSON Lines: a header with each task's summary, then a line for each row. It replaces only a file of its own kind. */
export async function saveTaskResults(file: string, results: TaskResult[]): Promise<void> {
  const header = { format: FORMAT, version: VERSION, tasks: results.map(({ perRow: _, ...summary }) => summary) };
  const rows = results.flatMap(({ name, perRow }) => perRow.map((row) => ({ task: name, ...row })));
  const existing = await readFile(file).catch(() => Buffer.alloc(0));
  if (existing.length > 0 && !existing.subarray(0, 100).includes(FORMAT)) {
    throw new InputError(`${file}: it exists and holds something other than task results. Choose another name.`);
  }
  const partial = `${file}.${process.pid}.partial`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(partial, [header, ...rows].map((line) => `${JSON.stringify(line)}\n`).join(''));
    await rename(partial, file);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new InputError(`${file}: it cannot be written (${messageOf(error)}). Choose another path.`);
  }
}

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
