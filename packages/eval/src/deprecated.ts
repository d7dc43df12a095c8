// Released names that have been replaced.
import type { MultipleChoiceTask } from './multiple-choice/task.js';

/** @internal @deprecated Use `MultipleChoiceTask`. */
export type Task = MultipleChoiceTask;
