// The plain data that passes between the page and the worker.
import type { BltConfig, TextScore } from '@entropy-moe/blt-model';

/** `name` is the path, from the chosen folder's own name on. */
export interface ChosenFile {
  name: string;
  data: Blob;
}

export interface ModelFacts {
  config: BltConfig;
  /** The parameter counts in words. */
  size: string;
}

/** Its entropies and the threshold in its config are in bits, where the library has nats. */
export interface Analysis extends TextScore {
  bytes: Uint8Array;
  config: BltConfig;
}

export interface TrainingRequest {
  text: string;
  size: string;
  router: string;
  /** A short text needs less. */
  minutes: number;
}

export interface TrainingPoint {
  phase: 'entropy model' | 'language model';
  step: number;
  steps: number;
  bitsPerByte: number;
}

export interface TrainingOutcome extends ModelFacts {
  /** On the part of the text that was held out; null if the run was stopped. */
  bitsPerByte: number | null;
  steps: number;
  warnings: string[];
}
