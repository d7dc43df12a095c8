import { existsSync } from 'node:fs';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { readRecords, readTextFile } from '@entropy-moe/data';
import { foldKeys, isRecord } from './cells.js';
import { CUSTOM_COLUMNS, parseCustomRow, resolveAnswers } from './custom.js';
import { LAYOUTS } from './layouts.js';
import { findCopies, isFolder, siblingSplit, splitNamed, splitOf, subjectOf } from './locate.js';
import { createTask } from './prompts.js';
import {
  isTaskName,
  type MultipleChoiceTask,
  type Question,
  TASK_NAMES,
  TASK_OPTIONS,
  type TaskOptions,
} from './task.js';

/** A task is held in memory. */
const MAX_ROWS = 1_000_000;

/** The options of `loadTask`. */
export interface LoadTaskOptions extends TaskOptions {
  /** The split to take from a folder. Default: the one that the harness scores. */
  split?: string;
  /** Keep only the rows with this many choices. The paper seems to score ARC on those with four. */
  choiceCount?: number;
  /** The encoding of files that are not UTF-8. */
  encoding?: string;
}

interface Row {
  fields: Record<string, unknown>;
  /** The field names as written. */
  names: string[];
  place: string;
}

function fromMmluCells(cells: unknown[], place: string): Record<string, unknown> {
  if (cells.length >= 6 && cells.slice(6).every((cell) => cell === ''))
    return { question: cells[0], choices: cells.slice(1, 5), answer: cells[5] };
  throw new InputError(
    `${place}: the row has ${cells.length} cells. MMLU's have six: the question, four choices and a letter.`,
  );
}

async function readRows(name: string, file: string, encoding?: string): Promise<Row[]> {
  const columns = isTaskName(name) ? LAYOUTS[name].columns : CUSTOM_COLUMNS;
  const rows: Row[] = [];
  for await (const { value, place } of readRecords(file, {
    encoding,
    columns,
    header: name === 'mmlu' ? 'auto' : true,
  })) {
    const record = name === 'mmlu' && Array.isArray(value) ? fromMmluCells(value, place) : value;
    if (!isRecord(record))
      throw new InputError(`${place}: a task's row must be an object with a question, choices and an answer.`);
    if (rows.length === MAX_ROWS)
      throw new InputError(`${file}: a task file may have 1,000,000 rows at most. Split it.`);
    rows.push({ fields: foldKeys(record) as Row['fields'], names: Object.keys(record), place });
  }
  if (rows.length === 0) throw new InputError(`${file}: the file has no rows. Check that it is the right one.`);
  return rows;
}

/** PIQA's authors keep the answers of `valid.jsonl` in `valid-labels.lst`. */
async function addPiqaLabels(rows: Row[], file: string): Promise<void> {
  const stem = file.replace(/\.\w+(\.gz|\.zst)?$/i, '');
  const path = ['-labels.lst', '-labels.lst.gz', '-LABELS.LST', '-labels.LST']
    .map((suffix) => stem + suffix)
    .find(existsSync);
  if (!path)
    throw new InputError(
      `${file}: the rows have no "label", and ${stem}-labels.lst is missing. Put PIQA's label file there.`,
    );
  const labels = (await readTextFile(path)).match(/\S+/g) ?? [];
  if (labels.length !== rows.length) {
    throw new InputError(
      `${path}: ${labels.length} labels for the ${rows.length} rows of ${file}. Use the two files of one split.`,
    );
  }
  for (const [i, row] of rows.entries()) row.fields.label = labels[i];
}

async function readQuestions(name: string, file: string, encoding?: string): Promise<Question[]> {
  const rows = await readRows(name, file, encoding);
  if (name === 'piqa' && 'goal' in rows[0].fields && !rows.some((row) => 'label' in row.fields))
    await addPiqaLabels(rows, file);
  if (name === 'mmlu') for (const { fields } of rows) fields.subject ||= subjectOf(file);
  function parseAll<T>(parse: (fields: Row['fields'], place: string) => T): T[] {
    return rows.map(({ fields, names, place }) => {
      try {
        return parse(fields, place);
      } catch (error) {
        if (!(error instanceof InputError) || error.message.endsWith('.')) throw error;
        const expected = isTaskName(name)
          ? `Check that the file holds ${name}`
          : `A task other than ${TASK_NAMES.join(', ')} needs "question" or "prompt", "choices" and "answer"`;
        throw new InputError(
          `${error.message}. Fields found: ${JSON.stringify(names.slice(0, 40)).slice(1, -1)}. ${expected}.`,
        );
      }
    });
  }
  return isTaskName(name) ? parseAll(LAYOUTS[name].parse) : resolveAnswers(parseAll(parseCustomRow));
}

interface Loaded {
  files: string[];
  questions: Question[];
}

async function readFiles(name: string, files: string[], encoding?: string): Promise<Loaded> {
  const lists: Question[][] = [];
  for (const file of files) lists.push(await readQuestions(name, file, encoding));
  return { files, questions: lists.flat() };
}

/** A folder may hold a split in several layouts. Each subject, or else the whole task, comes from its fullest copy. */
async function readFolder(name: string, folder: string, { split, encoding }: LoadTaskOptions): Promise<Loaded> {
  const copies = await findCopies(name, folder, split);
  if (!isTaskName(name) && copies.length > 1) {
    throw new InputError(
      `${folder}: both ${copies[0][0]} and ${copies[1][0]} could be the task ${name}. Name one file.`,
    );
  }
  const fullest = new Map<string | undefined, Loaded>();
  for (const files of copies) {
    const { questions } = await readFiles(name, files, encoding);
    for (const subject of new Set(questions.map((question) => question.subject))) {
      const ofSubject = questions.filter((question) => question.subject === subject);
      if (ofSubject.length > (fullest.get(subject)?.questions.length ?? 0))
        fullest.set(subject, { files, questions: ofSubject });
    }
  }
  const parts = [...fullest.values()];
  return {
    files: [...new Set(parts.flatMap((part) => part.files))],
    questions: parts.flatMap((part) => part.questions),
  };
}

/** The harness's source of examples, if it lies beside the scored files and is not those files themselves. */
async function readExamples(name: string, files: string[], encoding?: string): Promise<Loaded | undefined> {
  const scored = splitOf(files[0], name);
  for (const split of name === 'mmlu' ? ['dev'] : ['train', 'validation']) {
    const found = scored === undefined || split === scored ? [] : await siblingSplit(name, files, split);
    if (found.length > 0) return readFiles(name, found, encoding);
  }
  return undefined;
}

/** Loads a built-in task, or under any other name a user's own, from a file or from the task's folder. */
export async function loadTask(name: string, path: string, options: LoadTaskOptions = {}): Promise<MultipleChoiceTask> {
  refuseUnknownOptions(options, [...TASK_OPTIONS, 'split', 'choiceCount', 'encoding'], 'loadTask');
  const { choiceCount, encoding, split: wanted, ...taskOptions } = options;
  const meant = TASK_NAMES.find((task) => task !== name && task === name.toLowerCase().replaceAll('-', '_'));
  if (meant) throw new InputError(`Write the task "${name}" as "${meant}", or give a file of your own another name.`);
  const { files, questions } = (await isFolder(path))
    ? await readFolder(name, path, options)
    : await readFiles(name, [path], encoding);
  const split = splitOf(files[0], name);
  if (split && wanted && split !== splitNamed(wanted, name)) {
    throw new InputError(
      `${path}: this is the ${split} split, not ${wanted}. Name the task's folder, or drop --split.`,
    );
  }
  const kept = questions.filter(({ choices }) => choiceCount === undefined || choices.length === choiceCount);
  const examples = options.fewShot ? await readExamples(name, files, encoding) : undefined;
  const task = createTask(name, kept, { ...taskOptions, examples: examples?.questions });
  return { ...task, files, ...(split && { split }), exampleFiles: examples?.files ?? [] };
}
