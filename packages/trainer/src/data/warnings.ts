// Sentences for a run that works, but whose model or figure is not what the user hopes for.
import type { RunFacts } from '../plan/data-facts.js';
import { bytesPerStep, type TrainingConfig } from '../settings/config.js';
import { counted } from '../settings/numbers.js';
import type { Dataset } from './dataset.js';

/** From random weights, less than either gives little more than noise. */
const LEAST = { steps: 50, bytes: 10_000 };
/** Less is what any two texts of one kind share. */
const LEAST_SHARED = 0.01;

/** What can be told without training. `sharedShare` is the dataset's. */
export function planWarnings(config: TrainingConfig, data: Dataset, run: RunFacts, sharedShare: number): string[] {
  const { steps, warmupSteps, copySteps = 0 } = config;
  const bytes = steps * bytesPerStep(config, run.processes);
  const warnings: string[] = [];
  if (sharedShare >= LEAST_SHARED) {
    const problem = `About ${Math.round(100 * sharedShare)}% of the held-out text also occurs in the training data`;
    warnings.push(
      `${problem}, so its bits per byte will flatter the model. Remove the copies, or hold out other text.`,
    );
  }
  if (run.fromScratch && (steps < LEAST.steps || bytes < LEAST.bytes)) {
    const length = `${counted(steps, 'step')} on ${counted(bytes, 'byte')} in all`;
    warnings.push(`This run is too short to learn much: ${length}. Give it more steps, or more text.`);
  }
  if (warmupSteps > steps) {
    const problem = `The run ends inside its warm-up of ${counted(warmupSteps, 'step')}, before the full rate`;
    warnings.push(`${problem}. Lower warmupSteps, or leave it out.`);
  }
  if (copySteps > steps) {
    const problem = `The run ends inside its copy drill of ${counted(copySteps, 'step')}, so the model is not ready for use`;
    warnings.push(`${problem}. Give it more steps, or set copySteps=0.`);
  }
  return [...warnings, ...data.warnings(config, run)];
}
