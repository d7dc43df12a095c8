import type { BackendName } from '@entropy-moe/backends';
import type { Overrides } from '@entropy-moe/core';
import type { MultipleChoiceTask } from '@entropy-moe/eval';
import type { Choices } from '@entropy-moe/trainer';
import type { DataOptions, TrainProgress } from '@entropy-moe/trainer/node';
import type { Results, Run } from '../results.js';
import type { Summary } from '../summary.js';

/** What fixes a comparison. When it is carried on, the settings left out stay as they were. */
export interface Design extends DataOptions {
  out: string;
  /** A dense model to continue. Without it, one is trained first. */
  init?: string;
  /** Train every arm from random weights, in place of the paper's upcycling. */
  fromScratch?: boolean;
  preset?: string;
  /** Updates of each arm. */
  steps?: number;
  /** Compare at equal time: each arm makes the updates that fit in so many minutes, as a short trial finds. */
  minutes?: number;
  denseSteps?: number;
  expertWidth?: 'half' | 'full';
  /** As for `train`. `auto` is settled once, so that all runs share one precision. */
  precision?: Choices['precision'];
  /** Settings by dotted key, as for `train`. One that starts with `continue.` holds for the arms alone. */
  overrides?: Overrides;
  backend?: BackendName | 'auto';
  /** Modules that register routers, as for `loadPlugins`. Every run has a process of its own, which loads them. */
  plugins?: string[];
}

/** An arm with settings of its own. */
export interface ArmChoice {
  name: string;
  /** Unless given, `moe.router` among the overrides, or else the arm's name. */
  router?: string;
  overrides?: Overrides;
}

/** What `compare` reports as it goes. */
export type CompareProgress =
  /** `notes` say how the data was read. Warnings are among the settings, so that the report has them too. */
  | {
      type: 'plan';
      settings: Results['settings'];
      notes: string[];
      runs: number;
      finished: number;
      /** An estimate for the training and scoring that is left, without any tasks. */
      seconds?: number;
    }
  /** Work begins on the dense model or on one run. */
  | { type: 'begin'; name: string }
  /** `name` is that of its `begin`. With several `jobs`, the events of runs are mixed. */
  | { type: 'training'; progress: TrainProgress; name?: string }
  | { type: 'task'; name: string }
  | { type: 'finished'; run: Run; finished: number; runs: number; name?: string }
  /** The other runs go on, and `compare` rejects at the end. */
  | { type: 'failed'; name: string; message: string };

/** The options of `compare`. */
export interface CompareOptions extends Design {
  /** A name is one of `ARM_NAMES`, of an arm that the folder has, or of a router. By default the folder's, or else all of `ARM_NAMES`. */
  arms?: readonly (string | ArmChoice)[];
  /** The arm that all others are compared with. Unless given, `entropy`, or without that the first arm of the user's own. */
  subject?: string;
  seeds?: readonly number[];
  /** Scored by the paper's four arms and the user's own. They are kept in the folder; a task replaces an earlier one of its name. */
  tasks?: MultipleChoiceTask[];
  /** How many runs train at a time, each on its share of the cores; 1 unless given. It changes no loss. */
  jobs?: number;
  /** Saves the current runs, and rejects with `TrainingStopped`. */
  signal?: AbortSignal;
  onProgress?(progress: CompareProgress): void;
}

export const COMPARE_OPTIONS: (keyof CompareOptions)[] = [
  ...(['data', 'val', 'read', 'out', 'init', 'preset', 'steps', 'denseSteps', 'expertWidth', 'overrides'] as const),
  ...([
    'fromScratch',
    'minutes',
    'jobs',
    'precision',
    'backend',
    'plugins',
    'arms',
    'subject',
    'seeds',
    'tasks',
    'signal',
    'onProgress',
  ] as const),
];

/** What `compare` gives. */
export interface Comparison {
  results: Results;
  summary: Summary;
}
