// The plain data that passes between the page and the worker.
import type { BltConfig, TextScore } from '@entropy-moe/blt-model';
import type { BackendInfo } from '@entropy-moe/tensor';

export interface BackendChoice extends BackendInfo {
  /** Why WebGPU is not in use, if it is not. */
  fallbackReason?: string;
}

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

export interface Analysis extends TextScore {
  bytes: Uint8Array;
  config: BltConfig;
}

export interface TrainingRequest {
  text: string;
  size: string;
  router: string;
  /** Fitted to the length of the text unless given. */
  steps?: number;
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
