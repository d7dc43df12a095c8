// Whether the arms of a seed were really matched.
import { ARM_NAMES } from './arms.js';
import { type Results, type Run, runsOf } from './results.js';

/** In bits per byte. Float32 rounding stays far below it. */
const START_TOLERANCE = 1e-4;

/** The first finished arm of the same seed: dense, if that is there. */
const referenceOf = (results: Results, run: Run): Run =>
  ARM_NAMES.flatMap((arm) => runsOf(results, arm)).find(({ seed }) => seed === run.seed) ?? run;

export const hasSameBatches = (results: Results, run: Run): boolean =>
  referenceOf(results, run).batchFingerprint === run.batchFingerprint;

/** How far a run's loss on its first batch is from the dense arm's; undefined if it need not be near, or that has not run. */
export function startGap(results: Results, run: Run): number | undefined {
  const reference = referenceOf(results, run);
  const startsAsDense = !results.fromScratch && run.arm !== 'no-experts';
  return startsAsDense && reference.arm === 'dense'
    ? Math.abs(run.startBitsPerByte - reference.startBitsPerByte)
    : undefined;
}

/** One sentence for each run that breaks the protocol. */
export function mismatches(results: Results): string[] {
  return results.runs.flatMap((run) => {
    const name = `The arm ${run.arm} with seed ${run.seed}`;
    if (!hasSameBatches(results, run)) return `${name} trained on other batches than the rest.`;
    return (startGap(results, run) ?? 0) > START_TOLERANCE ? `${name} did not start at the dense model's loss.` : [];
  });
}
