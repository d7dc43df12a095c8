/** The built-in tasks, by the names that lm-evaluation-harness gives them. */
export const TASK_NAMES = ['piqa', 'hellaswag', 'arc_easy', 'arc_challenge', 'openbookqa', 'boolq', 'mmlu'] as const;
/** @internal */
export type TaskName = (typeof TASK_NAMES)[number];

export const isTaskName = (name: string): name is TaskName => (TASK_NAMES as readonly string[]).includes(name);

/** A multiple-choice question. */
export interface Question {
  prompt: string;
  /** Each is scored after the prompt and a space. */
  choices: string[];
  /** The index of the right choice. */
  answer: number;
  /** MMLU's subject, which sets the header and the few-shot examples. */
  subject?: string;
}

/** A question whose prompt is complete, with any header and examples. */
export interface TaskRow extends Question {
  /** Its position among all the task's rows, from 0. */
  index: number;
}

/** Which rows of a multiple-choice task are scored, and with how many solved examples. */
export interface TaskOptions {
  /** Solved examples before each question. Default 0. */
  fewShot?: number;
  /** Score at most this many rows. */
  limit?: number;
  /** Which rows `limit` keeps. Default `random`, because many files are sorted by subject or source. */
  sample?: 'random' | 'first';
  /** For the random rows and the few-shot examples. Default 0. */
  seed?: number;
}

export const TASK_OPTIONS: (keyof TaskOptions)[] = ['fewShot', 'limit', 'sample', 'seed'];

/** How a task's rows came about. A result repeats it. */
export interface TaskSetup {
  name: string;
  files: string[];
  /** As the file names state it, if they do. */
  split?: string;
  /** Before any limit. */
  totalRows: number;
  /** Set if the limit left rows out. */
  sample?: 'random' | 'first';
  seed: number;
  fewShot: number;
  /** Where the examples came from. Empty if there are none, or if they are the task's other rows. */
  exampleFiles: string[];
}

/** A multiple-choice benchmark, ready to be scored. */
export interface MultipleChoiceTask extends TaskSetup {
  rows: TaskRow[];
}
