import { type RunProgress, type TrainedModel, trainOnText } from '@entropy-moe/trainer';
import type { TrainingPoint, TrainingRequest } from '../messages.js';

const local = { width: 24, layers: 1, heads: 1, kvHeads: 1, ffnWidth: 48, window: 32 };

/** The `tiny` preset, cut down until it learns something within minutes even in plain JavaScript. */
const MICRO = {
  entropyModel: { ...local, width: 16, ffnWidth: 32, window: 16 },
  hash: { sizes: [2, 3], vocabulary: 512 },
  encoder: local,
  global: { width: 48, layers: 2, heads: 2, kvHeads: 2, ffnWidth: 32, window: 16 },
  decoder: local,
  rows: 4,
  rowLength: 64,
  // Muon's many small products would each need a shader compiled before the first step.
  optimizer: 'adamw',
  rate: 0.01,
  warmupSteps: 5,
  entropyTraining: { rows: 4, rowLength: 64, rate: 0.02, warmupSteps: 5 },
  heldOutBytes: 1024,
};

export function trainModel(
  { text, size, router, steps }: TrainingRequest,
  signal: AbortSignal,
  onStep: (point: TrainingPoint) => void,
): Promise<TrainedModel> {
  const onProgress = (progress: RunProgress): void => {
    if (progress.type !== 'step') return;
    const phase = progress.phase === 'main' ? 'language model' : 'entropy model';
    onStep({ phase, step: progress.step, steps: progress.steps, bitsPerByte: progress.loss / Math.LN2 });
  };
  const micro = size === 'micro';
  const overrides = {
    ...(micro && MICRO),
    ...(steps && { 'entropyTraining.steps': Math.ceil(steps / 2) }),
    validateEvery: 0,
  };
  return trainOnText(text, { preset: micro ? 'tiny' : size, router, steps, overrides, signal, onProgress });
}
