// The plain data that passes between the page and the worker.
import type { BltConfig, TextScore } from '@entropy-moe/blt-model';

/** `name` is the path, from the chosen folder's own name on. */
export interface ChosenFile {
  name: string;
  data: Blob;
}

/** A model as its files, which are named from its own folder on. */
export interface StoredModel {
  name: string;
  files: ChosenFile[];
  /** A prompt to try it with. */
  example?: string;
}

export interface ModelFacts {
  config: BltConfig;
  /** The parameter counts in words. */
  size: string;
  isFloat32: boolean;
}

/** Its entropies and the threshold in its config are in bits, where the library has nats. */
export interface Analysis extends TextScore {
  /** What the model read, from BOS on. */
  ids: Int32Array;
  /** What each id stands for, where they are not bytes. */
  names?: string[];
  /** A task model's, which is among the ids. */
  answer?: string;
  config: BltConfig;
}

export interface ExampleFile {
  file: File;
  fields?: { promptField: string; completionField: string };
}

/** How a file of examples was read. */
export interface Reading {
  count: number;
  first: { prompt: string; answer: string }[];
  /** The fields to choose from; none for chats. */
  fields: string[];
  promptFields: string[];
  completionField?: string;
  /** The fields have no usual names, so the first and the last were taken. */
  guessed: boolean;
  notes: string[];
}

/** A short text or a small task needs less than `minutes`. */
export type TrainingRequest = { minutes?: number } & ({ text: string; size: string; router: string } | ExampleFile);

export interface TrainingPoint {
  phase: 'entropy model' | 'language model';
  step: number;
  steps: number;
  bitsPerByte: number;
}

export interface Score {
  name: string;
  exactMatch: number;
  characterErrorRate: number;
}

export interface TrainingOutcome extends Omit<StoredModel, 'name'> {
  /** On the part that was held out; null if the run was stopped. */
  bitsPerByte: number | null;
  steps: number;
  notes: string[];
  /** For a task that was not stopped: the model's, and then the best baseline's. */
  scores?: Score[];
  heldOut?: number;
}
