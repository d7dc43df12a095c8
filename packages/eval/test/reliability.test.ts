import { expect, test } from 'vitest';
import { ConfidenceTally } from '../src/scores/reliability.js';

function summaryOf(groups, minConfidence) {
  const tally = new ConfidenceTally(minConfidence);
  for (const [confidence, answers, right] of groups) for (let n = 0; n < answers; n++) tally.add(confidence, n < right);
  return tally.summary();
}

test('the calibration error weighs each bin by its answers, and coverage takes all that a threshold can', () => {
  const { calibrationError, reliability, coverage, taken } = summaryOf(
    [
      [1, 40, 40],
      [0.92, 40, 37],
      [0.25, 20, 10],
    ],
    0.92,
  );
  expect(reliability).toEqual([
    { from: 0.2, answers: 20, confidence: 0.25, exactMatch: 0.5 },
    { from: 0.9, answers: 80, confidence: expect.closeTo(0.96, 9), exactMatch: 77 / 80 },
  ]);
  expect(calibrationError).toBeCloseTo(0.2 * 0.25 + 0.8 * 0.0025, 9);
  expect(coverage).toEqual([
    { precision: 0.95, share: 0.8, minConfidence: 0.92 },
    { precision: 0.99, share: 0.4, minConfidence: 0.9999 },
  ]);
  expect(taken).toEqual({ minConfidence: 0.92, share: 0.8, precision: 77 / 80 });
});

test('answers of equal confidence are taken together or not at all', () => {
  const { coverage, taken } = summaryOf([[0.5, 10, 9]], 0.6);
  expect(coverage.map(({ share, minConfidence }) => [share, minConfidence])).toEqual([
    [0, null],
    [0, null],
  ]);
  expect(taken).toEqual({ minConfidence: 0.6, share: 0, precision: null });
});
