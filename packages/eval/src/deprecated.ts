// Released names that have been replaced.
import type { MultipleChoiceTask } from './multiple-choice/task.js';

/** @deprecated Use `MultipleChoiceTask`. */
export type Task = MultipleChoiceTask;
