import { type BltModel, type ContinuationScores, requireModel, scoreContinuations } from '@entropy-moe/blt-model';
import { InputError, kindOf, mean, Random, refuseUnknownOptions } from '@entropy-moe/core';
import { type PairedAccuracy, pairedAccuracy } from '../statistics/accuracy.js';
import { type MultipleChoiceTask, TASK_NAMES, type TaskRow, type TaskSetup } from './task.js';

/** How a model scored the choices of one question. */
export interface RowResult {
  index: number;
  answer: number;
  /** For each choice, the summed log-probability in nats of a space and its bytes, or of it as a whole answer. */
  scores: number[];
  pick: number;
  correct: boolean;
  /** The same after dividing each score by its choice's length in characters. */
  pickNorm: number;
  correctNorm: boolean;
  /** Whether the prompt was cut from the left to fit the context. */
  truncated: boolean;
}

/** `acc`, `accNorm` and `chance` are shares from 0 to 1. */
export interface TaskResult extends TaskSetup {
  rows: number;
  acc: number;
  accNorm: number;
  /** What uniform guessing scores on average. */
  chance: number;
  /** Rows whose prompt was cut. */
  truncated: number;
  /** A hash of the prompts, choices and answers. Results can be paired if theirs are equal. */
  fingerprint: string;
  perRow: RowResult[];
}

/** The options of `evaluateTask`. */
export interface EvaluateTaskOptions {
  /** Default: the model's context. */
  maxContextBytes?: number;
  onProgress?: (rowsDone: number, rows: number) => void;
}

/** A tie goes to the first. */
const argmax = (values: number[]): number => values.indexOf(Math.max(...values));

function fingerprintOf(rows: TaskRow[]): string {
  // Seeding a generator hashes its keys.
  let state: number[] = [];
  for (const { prompt, choices, answer } of rows) state = new Random(...state, prompt, ...choices, answer).state;
  return state.map((word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}

async function scoreChoices(
  model: BltModel,
  { prompt, choices }: TaskRow,
  options: { maxContextBytes?: number },
): Promise<ContinuationScores> {
  if (!model.config.template) {
    // As in the harness, white space that ends a prompt is scored with each choice.
    const trimmed = prompt.trimEnd();
    const continuations = choices.map((choice) => `${prompt.slice(trimmed.length)} ${choice}`);
    return scoreContinuations(model, trimmed, continuations, options);
  }
  // An answer has a turn of its own, and begins with a space only if those in training did.
  const answers = choices.flatMap((choice) => [choice, ` ${choice}`]);
  const { logProbs, truncated } = await scoreContinuations(model, prompt, answers, options);
  return { logProbs: choices.map((_, i) => Math.max(logProbs[2 * i], logProbs[2 * i + 1])), truncated };
}

async function scoreRow(model: BltModel, row: TaskRow, maxContextBytes?: number): Promise<RowResult> {
  const { index, choices, answer } = row;
  const { logProbs: scores, truncated } = await scoreChoices(model, row, { maxContextBytes });
  if (!scores.every(Number.isFinite)) {
    throw new InputError(`The model's scores for row ${index + 1} are not finite. Its weights may be damaged.`);
  }
  const pick = argmax(scores);
  const pickNorm = argmax(scores.map((score, i) => score / [...choices[i]].length));
  return {
    index,
    answer,
    scores,
    pick,
    correct: pick === answer,
    pickNorm,
    correctNorm: pickNorm === answer,
    truncated,
  };
}

/** Scores every choice of every row, as lm-evaluation-harness does. */
export async function evaluateTask(
  model: BltModel,
  task: MultipleChoiceTask,
  options: EvaluateTaskOptions = {},
): Promise<TaskResult> {
  requireModel(model, 'evaluateTask');
  refuseUnknownOptions(options, ['maxContextBytes', 'onProgress'], 'evaluateTask');
  if (!Array.isArray(task?.rows)) {
    throw new InputError(`evaluateTask needs a task from loadTask or createTask, but got ${kindOf(task)}.`);
  }
  const { rows, ...setup } = task;
  const perRow: RowResult[] = [];
  for (const row of rows) {
    perRow.push(await scoreRow(model, row, options.maxContextBytes));
    options.onProgress?.(perRow.length, rows.length);
  }
  return {
    ...setup,
    rows: rows.length,
    acc: mean(perRow.map((row) => Number(row.correct))),
    accNorm: mean(perRow.map((row) => Number(row.correctNorm))),
    chance: mean(rows.map((row) => 1 / row.choices.length)),
    truncated: perRow.filter((row) => row.truncated).length,
    fingerprint: fingerprintOf(rows),
    perRow,
  };
}

/** @internal */
export type TaskAverage = Pick<TaskResult, 'acc' | 'accNorm' | 'chance'>;

/** @internal The paper's Avg-6: the unweighted mean over the built-in tasks other than MMLU. Undefined unless all six are there. */
export function averageOfSix(results: (TaskAverage & { name: string })[]): TaskAverage | undefined {
  const six = TASK_NAMES.filter((name) => name !== 'mmlu').flatMap(
    (name) => results.find((result) => result.name === name) ?? [],
  );
  if (six.length < 6) return undefined;
  const average = (metric: keyof TaskAverage): number => mean(six.map((result) => result[metric]));
  return { acc: average('acc'), accNorm: average('accNorm'), chance: average('chance') };
}

/** The paired test of two models on one task. It refuses results for different rows or prompts. */
export function compareTaskResults(
  first: TaskResult,
  second: TaskResult,
  metric: 'acc' | 'accNorm' = 'acc',
): PairedAccuracy {
  if (first.fingerprint !== second.fingerprint) {
    throw new InputError(
      `The two results for ${first.name} cannot be paired. Score both with the same files, limit, seed and few-shot count.`,
    );
  }
  const right = ({ perRow }: TaskResult): boolean[] =>
    perRow.map((row) => (metric === 'acc' ? row.correct : row.correctNorm));
  return pairedAccuracy(right(first), right(second));
}
