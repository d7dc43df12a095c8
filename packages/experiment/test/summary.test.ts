import { mcNemar } from '@entropy-moe/eval';
import { auditCost, summarize } from '@entropy-moe/experiment';
import { describe, expect, it } from 'vitest';
import { madeUpResults, taskScore } from './made-up.js';

const verdict = (levels) => summarize(madeUpResults(levels)).verdict;

describe('the verdict', () => {
  it.each([
    ['none', [2.0001, 2.0001], /^No detectable difference/],
    ['better', [1.98, 1.981], /beats the dense model by 0.0195/],
    ['worse', [2.02, 2.02], /worse than the dense model/],
    ['unreplicated', [1.9], /^Not established/],
  ])('is %s for entropy at %j against dense at 2', (outcome, entropy, headline) => {
    expect(verdict({ dense: [2, 2], entropy })).toMatchObject({ outcome, headline: expect.stringMatching(headline) });
  });

  it('does not count a difference on which the seeds disagree', () => {
    const summary = summarize(madeUpResults({ dense: [2, 2], entropy: [1.9, 2.01] }));
    expect(summary.loss[0].corrected[1]).toBeLessThan(0);
    expect(summary.loss[0].difference).toBeCloseTo(-0.045, 10);
    expect(summary.verdict.outcome).toBe('none');
  });

  it('does not count a difference that only the uncorrected interval shows', () => {
    const others = { hidden: [], hybrid: [], length: [], shuffled: [], constant: [], 'patch-count': [] };
    const [even] = summarize(madeUpResults({ dense: [2, 2], entropy: [2, 2], ...others })).loss;
    const level = 2 - (even.interval[1] + even.corrected[1]) / 2;
    expect(verdict({ dense: [2, 2], entropy: [level, level] }).outcome).toBe('better');
    expect(verdict({ dense: [2, 2], entropy: [level, level], ...others }).outcome).toBe('none');
  });

  it.each([
    [{ constant: [1.9, 1.9] }, /cannot be credited to routing/],
    [{ shuffled: [1.9, 1.9] }, /from having more experts/],
    [{ length: [1.8, 1.8] }, /from the length that entropy carries/],
    [{ length: [] }, /is open: it needs two or more seeds of length/],
    [{}, /credits the gain to entropy itself/],
  ])('lets the controls explain a gain: %j', (controls, sentence) => {
    const levels = { dense: [2, 2], entropy: [1.9, 1.9], length: [2, 2], shuffled: [2, 2], constant: [2, 2] };
    expect(verdict({ ...levels, ...controls }).findings.join(' ')).toMatch(sentence);
  });

  it.each([
    [{ startBitsPerByte: 3.01 }, /entropy with seed 0 did not start at/],
    [{ batchFingerprint: 'other' }, /entropy with seed 0 trained on other batches/],
  ])('is withheld if an arm is not matched: %j', (fault, caution) => {
    const results = madeUpResults({ dense: [2, 2], entropy: [1.9, 1.9] });
    Object.assign(results.runs[2], fault);
    expect(summarize(results).verdict).toMatchObject({ outcome: null, cautions: [expect.stringMatching(caution)] });
  });

  it('does not count seeds that agree in sign but spread widely', () => {
    expect(verdict({ dense: [2, 2, 2], entropy: [1.9, 1.99, 1.98] }).outcome).toBe('none');
  });

  it('puts the worth of the routed blocks first, and says when it is too small', () => {
    const levels = { dense: [2, 2, 2], entropy: [1.99, 1.992, 1.991] };
    const enough = verdict({ ...levels, 'no-experts': [2.05, 2.051, 2.052] });
    expect([enough.headline, enough.findings[0]]).toEqual([
      expect.stringMatching(/beats/),
      expect.stringMatching(/worth \+0.0510/),
    ]);
    expect(verdict({ ...levels, 'no-experts': [2.001, 2.001, 2.0011] }).headline).toMatch(/cannot compare routers/);
  });

  it('names the other arms that differ from dense, by the same rule', () => {
    const others = { hidden: [1.98, 1.981], hybrid: [1.9, 2.01], hash: [2.01, 2.01], 'no-experts': [2.1, 2.1] };
    const { verdict, againstDense } = summarize(madeUpResults({ dense: [2, 2], entropy: [2, 2], ...others }));
    expect(againstDense.map(({ arm, outcome }) => `${arm} ${outcome}`)).toEqual([
      'hidden better',
      'hybrid none',
      'hash worse',
      'no-experts worse',
    ]);
    expect(verdict.findings.slice(-2)).toEqual([
      'Other arms that are better than dense: hidden (−0.0195).',
      'Other arms that are worse than dense: hash (+0.0100).',
    ]);
  });

  it('flags a task on which a model gave one answer throughout', () => {
    const results = madeUpResults({ dense: [2], entropy: [2] });
    for (const run of results.runs) run.tasks = { boolq: { ...taskScore(150), oneAnswer: run.arm === 'dense' } };
    expect(summarize(results).verdict.cautions).toEqual([expect.stringMatching(/^On boolq, dense gave one answer/)]);
  });

  it('warns when the model overfits, and waits for both arms', () => {
    expect(verdict({ dense: [2, 2], entropy: [1.9, 1.901] }).cautions).toEqual([]);
    expect(verdict({ dense: [2, 2], entropy: [2] }).cautions).toEqual([expect.stringMatching(/different seeds/)]);
    expect(verdict({ dense: [3.1] })).toMatchObject({ outcome: null, cautions: [expect.stringMatching(/overfit/)] });
  });
});

it('corrects task tests within each seed, and wants every seed to pass', () => {
  const results = madeUpResults({ dense: [2, 2], entropy: [2, 2] });
  for (const run of results.runs) {
    const lead = run.arm === 'entropy' ? 20 : 0;
    run.tasks = { piqa: taskScore(100 + lead), boolq: taskScore(100 + (run.seed === 0 ? lead : lead / 10)) };
  }
  const [piqa, boolq] = summarize(results).tasks;
  expect([piqa.outcome, boolq.outcome]).toEqual(['better', 'none']);
  expect(piqa.seeds.map((test) => test.pHolm)).toEqual([2 * mcNemar(20, 0), 2 * mcNemar(20, 0)]);
});

it('finds the time of an update on a machine that is mostly busy, and passes over a fluke', () => {
  const seconds = [...Array(80).fill(3), 0.1, ...Array(19).fill(2)];
  const steps = seconds.map((time, step) => ({ step, lossNats: 1, validBytes: 100, seconds: time }));
  expect(auditCost(steps, 5)).toMatchObject({ medianStepSeconds: 3, fastStepSeconds: 2, fastBytesPerSecond: 50 });
});

it('takes cost medians after the warm-up', () => {
  const seconds = [9, ...Array(9).fill(1), 2, ...Array(9).fill(4)];
  const steps = seconds.map((time, step) => ({ step, lossNats: 1, validBytes: 100, seconds: time }));
  expect(auditCost(steps, 5)).toEqual({
    medianStepSeconds: 2,
    bytesPerSecond: 50,
    fastStepSeconds: 1,
    fastBytesPerSecond: 100,
    trainingSeconds: 56,
    trainedBytes: 2000,
    peakMemoryBytes: 5,
  });
});
