import { type BltModel, presetConfig } from '@entropy-moe/blt-model';
import { describeBaseline } from '@entropy-moe/eval';
import { type RunProgress, type TrainedTask, trainOnPairs, trainOnText } from '@entropy-moe/trainer';
import type { TrainingOutcome, TrainingPoint, TrainingRequest } from '../messages.js';
import { chooseBackend } from './backend.js';
import { readExamples } from './examples.js';
import { filesOfModel } from './files.js';

/** A shorter text gets so small a model and batch that a GPU is not worth timing. So does a task. */
const LONG_TEXT = 250_000;

function scoresOf(task: TrainedTask): Pick<TrainingOutcome, 'scores' | 'heldOut' | 'example'> {
  const { exactMatch, characterErrorRate = 0, baselines = [], completions, answers } = task;
  if (exactMatch === undefined) return {};
  const rivals = baselines.slice(0, 1).map((best) => ({ ...best, name: `Baseline: ${describeBaseline(best)}` }));
  const scores = [{ name: 'Your model', exactMatch, characterErrorRate }, ...rivals];
  return { scores, heldOut: completions, example: answers?.[0]?.prompt };
}

async function run(
  request: TrainingRequest,
  options: { minutes?: number; signal: AbortSignal; onProgress(progress: RunProgress): void },
): Promise<Omit<TrainingOutcome, 'files'> & { model: BltModel }> {
  if ('file' in request) {
    const { pairs } = await readExamples(request);
    await chooseBackend();
    const task = await trainOnPairs(pairs, { ...options, overrides: { validateEvery: 0 } });
    const { model, steps, bitsPerByte, warnings } = task;
    return {
      model,
      steps,
      bitsPerByte,
      notes: warnings,
      example: pairs[0].messages.at(-2)?.content,
      ...scoresOf(task),
    };
  }
  const { text, size, router } = request;
  const config = presetConfig(size, { 'moe.router': router });
  await chooseBackend(text.length > LONG_TEXT ? { task: 'train', config } : undefined);
  const overrides = { validateEvery: 0, heldOutBytes: 16_384 };
  const { model, steps, bitsPerByte, warnings } = await trainOnText(text, {
    ...options,
    preset: size,
    router,
    overrides,
  });
  return { model, steps, bitsPerByte, notes: warnings };
}

/** Undefined if it was stopped before there was a model. */
export async function train(
  request: TrainingRequest,
  signal: AbortSignal,
  onStep: (point: TrainingPoint) => void,
): Promise<TrainingOutcome | undefined> {
  const onProgress = (progress: RunProgress): void => {
    if (progress.type !== 'step') return;
    const phase = progress.phase === 'main' ? 'language model' : 'entropy model';
    onStep({ phase, step: progress.step, steps: progress.steps, bitsPerByte: progress.loss / Math.LN2 });
  };
  const { model, ...outcome } = await run(request, { minutes: request.minutes, signal, onProgress });
  try {
    return outcome.steps > 0 ? { ...outcome, files: await filesOfModel(model) } : undefined;
  } finally {
    model.dispose();
  }
}
