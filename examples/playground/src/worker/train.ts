import { presetConfig } from '@entropy-moe/blt-model';
import { type RunProgress, type TrainedModel, trainOnText } from '@entropy-moe/trainer';
import type { TrainingPoint, TrainingRequest } from '../messages.js';
import { chooseBackend } from './backend.js';

/** A shorter text gets so small a model and batch that a GPU is not worth timing. */
const LONG_TEXT = 250_000;

export const chooseForTraining = ({ text, size, router }: TrainingRequest): Promise<void> =>
  chooseBackend(
    text.length > LONG_TEXT ? { task: 'train', config: presetConfig(size, { 'moe.router': router }) } : undefined,
  );

export function trainModel(
  { text, size, router, minutes }: TrainingRequest,
  signal: AbortSignal,
  onStep: (point: TrainingPoint) => void,
): Promise<TrainedModel> {
  const onProgress = (progress: RunProgress): void => {
    if (progress.type !== 'step') return;
    const phase = progress.phase === 'main' ? 'language model' : 'entropy model';
    onStep({ phase, step: progress.step, steps: progress.steps, bitsPerByte: progress.loss / Math.LN2 });
  };
  const overrides = { validateEvery: 0, heldOutBytes: 16_384 };
  return trainOnText(text, { preset: size, router, minutes, overrides, signal, onProgress });
}
