import { Random } from '@entropy-moe/core';
import { summarize } from '@entropy-moe/experiment';
import { expect, it } from 'vitest';
import { madeUpResults } from './made-up.js';

const verdict = (levels, batches) => summarize(madeUpResults(levels, batches)).verdict;

it('the verdict finds a difference between equal arms one time in twenty', () => {
  const random = new Random('null comparisons');
  const seeds = () => [0, 1, 2].map(() => 2 + 0.05 * random.normal());
  // The seeds decide here, and few batches make each bootstrap quick.
  const outcomes = Array.from({ length: 600 }, () => verdict({ dense: seeds(), entropy: seeds() }, 2).outcome);
  // 30 are expected, give or take 5.3. Agreement in sign alone would pass 150.
  const found = outcomes.filter((outcome) => outcome !== 'none').length;
  expect(Math.abs(found - 30)).toBeLessThan(16);
});
