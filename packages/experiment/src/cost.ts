import { median, quantile, sum } from '@entropy-moe/core';
import type { Cost, Curve } from './results.js';

/** One update, as the training log has it. */
export interface StepRecord {
  step: number;
  lossNats: number;
  validBytes: number;
  seconds: number;
}

/** The share of the first updates that is left out of the step times and speeds, while code and buffers warm up. */
const WARM_UP = 0.05;
/** Other work on a machine only ever slows an update, so the time that this share of them beat says most about the model. */
const FASTEST = 0.05;
const CURVE_POINTS = 40;

/** The paper's cost audit of one run. */
export function auditCost(steps: StepRecord[], peakMemoryBytes: number): Cost {
  const steady = steps.slice(Math.floor(WARM_UP * steps.length));
  const times = steady.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const speeds = steady.map(({ validBytes, seconds }) => validBytes / Math.max(seconds, 1e-6)).sort((a, b) => a - b);
  return {
    medianStepSeconds: median(times),
    bytesPerSecond: median(speeds),
    fastStepSeconds: quantile(times, FASTEST),
    fastBytesPerSecond: quantile(speeds, 1 - FASTEST),
    trainingSeconds: sum(steps.map(({ seconds }) => seconds)),
    trainedBytes: sum(steps.map(({ validBytes }) => validBytes)),
    peakMemoryBytes,
  };
}

/** Training loss in a few dozen windows. Runs of one length get the same windows. */
export function lossCurve(steps: StepRecord[]): Curve {
  const points = Math.min(CURVE_POINTS, steps.length);
  return Array.from({ length: points }, (_, i) => {
    const [from, to] = [i, i + 1].map((edge) => Math.floor((edge * steps.length) / points));
    const window = steps.slice(from, to);
    const nats = sum(window.map(({ lossNats, validBytes }) => lossNats * validBytes));
    const bytes = sum(window.map(({ validBytes }) => validBytes));
    return { step: steps[to - 1].step, bitsPerByte: nats / Math.max(bytes, 1) / Math.LN2 };
  });
}
