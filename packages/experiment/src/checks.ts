// Whether the arms of a seed were really matched.
import { armOf, isBuiltIn } from './arms.js';
import { allArms, type Results, type Run, runsOf } from './results.js';

/** In bits per byte. Float32 rounding stays far below it. */
const START_TOLERANCE = 1e-4;

/** The first finished arm of the same seed: dense, if that is there. */
const referenceOf = (results: Results, run: Run): Run =>
  allArms(results)
    .flatMap((arm) => runsOf(results, arm))
    .find(({ seed }) => seed === run.seed) ?? run;

const cutsOwnPatches = (results: Results, { arm }: Run): boolean =>
  Object.keys(armOf(results, arm).overrides).some((key) =>
    /^(patching\.|entropy(Model|Training)\.|meanPatchLength$)/.test(key),
  );

export function hasSameBatches(results: Results, run: Run): boolean {
  const reference = referenceOf(results, run);
  // The fingerprint also counts patches.
  return [reference, run].some((one) => cutsOwnPatches(results, one))
    ? reference.cost.trainedBytes === run.cost.trainedBytes
    : reference.batchFingerprint === run.batchFingerprint;
}

/** How far a run's loss on its first batch is from the dense arm's; undefined if it need not be near, or that has not run. */
export function startGap(results: Results, run: Run): number | undefined {
  const reference = referenceOf(results, run);
  const startsAsDense = !results.fromScratch && run.arm !== 'no-experts';
  return startsAsDense && reference.arm === 'dense'
    ? Math.abs(run.startBitsPerByte - reference.startBitsPerByte)
    : undefined;
}

export const startsApart = (results: Results, run: Run): boolean => (startGap(results, run) ?? 0) > START_TOLERANCE;

/** One sentence for each run that breaks the protocol. A router of the user's own may well start apart. */
export function mismatches(results: Results): string[] {
  return results.runs.flatMap((run) => {
    const name = `The arm ${run.arm} with seed ${run.seed}`;
    if (!results.minutes && !hasSameBatches(results, run)) return `${name} trained on other batches than the rest.`;
    return isBuiltIn(run.arm) && startsApart(results, run) ? `${name} did not start at the dense model's loss.` : [];
  });
}
