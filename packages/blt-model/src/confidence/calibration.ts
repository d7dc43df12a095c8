// From the probability that a model gives its answer to the chance that it is right, by Platt scaling.
import { sum } from '@entropy-moe/core';
import type { Calibration } from '../calibration-config.js';
import { familiarity, fitFamiliar, type PromptAndAnswer } from './familiarity.js';

/** @internal */
export interface HeldOutAnswer extends PromptAndAnswer {
  answer: string;
  probability: number;
}

/** Float32 cannot tell probabilities apart that are closer to 1. */
const LIMITS = { least: 1e-30, most: 1 - 1e-6 };
/** Few answers say little, so the fit is drawn towards leaving a probability as it is. These are standard deviations. */
const PRIOR = { intercept: 2, slope: 0.5 };
/** A likelier answer never gets less confidence. */
const LEAST_SLOPE = 0.05;
const ROUNDS = 200;

function logOdds(probability: number): number {
  const bounded = Math.min(LIMITS.most, Math.max(LIMITS.least, probability));
  return Math.log(bounded / (1 - bounded));
}

const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

export function confidenceOf(
  { intercept, slope, familiar }: Calibration,
  pair: PromptAndAnswer,
  probability: number,
): number {
  return familiarity(familiar, pair) * sigmoid(intercept + slope * logOdds(probability));
}

/** Logistic regression with one input, by Newton's method. A step is halved until it helps. */
function fitLine(inputs: number[], targets: number[]): Pick<Calibration, 'intercept' | 'slope'> {
  const losses = (a: number, b: number): number[] =>
    inputs.map(
      (x, i) => Math.max(0, a + b * x) + Math.log1p(Math.exp(-Math.abs(a + b * x))) - targets[i] * (a + b * x),
    );
  const cost = (a: number, b: number): number =>
    sum(losses(a, b)) + ((a / PRIOR.intercept) ** 2 + ((b - 1) / PRIOR.slope) ** 2) / 2;
  let [a, b] = [0, 1];
  for (let round = 0; round < ROUNDS; round++) {
    let [ga, gb, haa, hab, hbb] = [
      a / PRIOR.intercept ** 2,
      (b - 1) / PRIOR.slope ** 2,
      PRIOR.intercept ** -2,
      0,
      PRIOR.slope ** -2,
    ];
    for (const [i, x] of inputs.entries()) {
      const p = sigmoid(a + b * x);
      const [error, weight] = [p - targets[i], p * (1 - p)];
      [ga, gb, haa, hab, hbb] = [ga + error, gb + error * x, haa + weight, hab + weight * x, hbb + weight * x * x];
    }
    const db = Math.max(LEAST_SLOPE - b, (hab * ga - haa * gb) / (haa * hbb - hab * hab));
    const da = -(ga + hab * db) / haa;
    const before = cost(a, b);
    let share = 1;
    while (share > 1e-6 && cost(a + share * da, b + share * db) >= before) share /= 2;
    if (share <= 1e-6) break;
    [a, b] = [a + share * da, b + share * db];
  }
  // On a GPU, a probability's last bits may depend on which rows shared its pass, and the same run must store the same model.
  return { intercept: Number(a.toFixed(4)), slope: Number(b.toFixed(4)) };
}

/** @internal Needs at least one answer. */
export function fitCalibration(training: PromptAndAnswer[], heldOut: HeldOutAnswer[]): Calibration {
  const right = heldOut.map(({ answer, completion }) => Number(answer === completion));
  // Even if every answer is right, n of them only show that about 1 in n + 2 may be wrong.
  const doubt = 1 / (heldOut.length + 2);
  const targets = right.map((isRight) => (isRight ? 1 - doubt : doubt));
  const line = fitLine(
    heldOut.map(({ probability }) => logOdds(probability)),
    targets,
  );
  return { answers: heldOut.length, ...line, familiar: fitFamiliar(training, heldOut) };
}
