// The files of a comparison. Each is written whole or not at all, so a kill at any moment loses only unsaved updates.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError, validate } from '@entropy-moe/core';
import { writeFailure } from '@entropy-moe/core/node';
import type { MultipleChoiceTask, TaskResult } from '@entropy-moe/eval';
import { loadTaskResults } from '@entropy-moe/eval/node';
import { z } from 'zod';
import { type Arm, type ArmName, isDefined } from '../arms.js';
import { plural, whole } from '../format.js';
import {
  armNameSchema,
  type Base,
  baseSchema,
  definitionsSchema,
  type Run,
  runSchema,
  type TaskScore,
} from '../results.js';
import { protocolSchema } from './protocol.js';

const manifestSchema = z
  .object({
    /** 2 with `definitions`, a `subject` or the protocol's `minutes`. */
    version: z.literal([1, 2], 'this release reads up to version 2; update entropy-moe'),
    protocol: protocolSchema,
    /** All that have ever been asked for. */
    arms: z.array(armNameSchema),
    /** Of the user's own arms. */
    definitions: definitionsSchema.optional(),
    /** Only if the user has chosen it. */
    subject: armNameSchema.optional(),
    seeds: z.array(z.int().nonnegative()),
    tasks: z.array(z.object({ name: z.string(), digest: z.string().regex(/^[0-9a-f]+$/), description: z.string() })),
  })
  .refine((manifest) => manifest.arms.every((arm) => isDefined(manifest, arm)), {
    path: ['definitions'],
    message: 'each arm that is not built in needs one',
  });

export type Manifest = z.infer<typeof manifestSchema>;
export type StoredTask = Manifest['tasks'][number];

export interface RunId {
  arm: ArmName;
  seed: number;
}

const MANIFEST = 'comparison.json';
export const RESULTS_FILE = 'results.json';
export const REPORT_FILE = 'report.html';

/** All that a comparison writes lies at or below these. */
export const OWN_NAMES = [MANIFEST, RESULTS_FILE, REPORT_FILE, 'dense.json', 'dense', 'runs', 'tasks'];

export async function writeAtomically(path: string, content: string): Promise<void> {
  const partial = join(dirname(path), `.partial-${process.pid}`);
  try {
    await mkdir(dirname(path), { recursive: true });
    const file = await open(partial, 'w');
    await file
      .writeFile(content)
      .then(() => file.datasync())
      .finally(() => file.close());
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw writeFailure(path, error);
  }
}

export const writeJson = (path: string, value: object): Promise<void> =>
  writeAtomically(path, `${JSON.stringify({ version: 1, ...value })}\n`);

export async function readJson<Schema extends z.ZodType>(path: string, schema: Schema): Promise<z.output<Schema>> {
  const text = await readFile(path, 'utf8');
  try {
    return validate(schema, JSON.parse(text), path);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError(`${path} is not valid JSON. Restore it, or choose another --out.`);
  }
}

function toScore({ rows, acc, accNorm, chance, truncated, perRow }: TaskResult): TaskScore {
  const marks = (key: 'correct' | 'correctNorm'): string => perRow.map((row) => Number(row[key])).join('');
  const oneAnswer = rows > 1 && perRow.every(({ pick }) => pick === perRow[0].pick);
  return {
    rows,
    acc,
    accNorm,
    chance,
    truncated,
    correct: marks('correct'),
    correctNorm: marks('correctNorm'),
    oneAnswer,
  };
}

export class ComparisonFolder {
  readonly denseFolder: string;
  readonly baseFile: string;

  constructor(readonly path: string) {
    this.denseFolder = join(path, 'dense');
    this.baseFile = join(path, 'dense.json');
  }

  runFolder({ arm, seed }: RunId): string {
    return join(this.path, 'runs', `${arm}-seed${seed}`);
  }

  runFile(id: RunId): string {
    return join(this.runFolder(id), 'result.json');
  }

  taskFile({ digest }: StoredTask): string {
    return join(this.path, 'tasks', `${digest}.json`);
  }

  scoresFile(id: RunId, { digest }: StoredTask): string {
    return join(this.runFolder(id), `task-${digest}.jsonl`);
  }

  /** Undefined in an empty folder. One that holds anything else is refused. */
  async readManifest(): Promise<Manifest | undefined> {
    const names = (await readdir(this.path)).filter((name) => !name.startsWith('.'));
    if (names.includes(MANIFEST)) return readJson(join(this.path, MANIFEST), manifestSchema);
    if (names.length === 0) return undefined;
    throw new InputError(`${this.path} holds ${names[0]} and no comparison. Choose an empty or new folder for --out.`);
  }

  writeManifest(manifest: Manifest): Promise<void> {
    return writeJson(join(this.path, MANIFEST), manifest);
  }

  /** Files are named by content, so scores on other rows are never mistaken for these. */
  describeTask({ name, rows, totalRows, sample, split, fewShot }: MultipleChoiceTask): StoredTask {
    const content = JSON.stringify([name, rows]);
    const digest = createHash('sha256').update(content).digest('hex').slice(0, 16);
    const size = sample ? `${whole(rows.length)} ${sample} rows of ${whole(totalRows)}` : plural(rows.length, 'row');
    return {
      name,
      digest,
      description: [size, split && `${split} split`, `${fewShot}-shot`].filter(Boolean).join(', '),
    };
  }

  readBase(): Promise<Base> {
    return readJson(this.baseFile, baseSchema);
  }

  /** The tasks that a run has yet to take. */
  missingTasks(id: RunId, { kind }: Arm, tasks: StoredTask[]): StoredTask[] {
    return kind === 'main' ? tasks.filter((task) => !existsSync(this.scoresFile(id, task))) : [];
  }

  /** A run with the task scores that it has so far; undefined if it is not trained and scored. */
  async readRun(id: RunId, tasks: StoredTask[]): Promise<Run | undefined> {
    if (!existsSync(this.runFile(id))) return undefined;
    const scores: [string, TaskScore][] = [];
    for (const task of tasks) {
      const file = this.scoresFile(id, task);
      if (existsSync(file)) scores.push([task.name, toScore((await loadTaskResults(file))[0])]);
    }
    return { ...(await readJson(this.runFile(id), runSchema)), tasks: Object.fromEntries(scores) };
  }
}
