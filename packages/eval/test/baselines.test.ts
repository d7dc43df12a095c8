import { baselineWarnings } from '@entropy-moe/eval';
import { expect, test } from 'vitest';
import { baselinesOf } from '../src/scores/baselines.js';
import { Confusions } from '../src/scores/confusions.js';

const pairsOf = (...texts) => texts.map((text) => ({ prompt: text.split('>')[0], completion: text.split('>')[1] }));

test('each baseline answers as its name says', () => {
  const { commonest, copy, lookup, nearest } = baselinesOf(
    pairsOf(
      'il estoit>il était',
      'estoit vn roy>était un roi',
      'vn>une',
      'vn ami>un ami',
      'oui>yes',
      'si>yes',
      'a b>ab',
    ),
  );
  expect([commonest('x'), copy('x')]).toEqual(['yes', 'x']);
  expect(['vn', 'a b', 'Le roy, vn ami'].map(lookup)).toEqual(['une', 'ab', 'Le roi, un ami']);
  expect(['Estoit vn', 'amis', '空'].map(nearest)).toEqual(['était un roi', 'un ami', 'yes']);
  expect(Object.keys(baselinesOf([]))).toEqual(['copy']);
});

test('a model must beat the best baseline, by exact match and then by characters', () => {
  const baselines = [{ name: 'copy', exactMatch: 0.5, characterErrorRate: 0.1 }];
  const warns = (exactMatch, characterErrorRate) =>
    baselineWarnings({ exactMatch, characterErrorRate, baselines }).length > 0;
  expect([warns(0.6, 0.2), warns(0.5, 0.05), warns(0.5, 0.1), warns(0.4, 0)]).toEqual([false, false, true, true]);
});

test('the worst labels and the commonest confusions come first', () => {
  const confusions = new Confusions();
  for (const [wanted, given] of ['aa', 'aa', 'aa', 'ab', 'ab', 'ba', 'cc']) confusions.add(wanted, given);
  expect(confusions.summary()).toEqual({
    worst: [
      { label: 'b', examples: 1, right: 0 },
      { label: 'a', examples: 5, right: 3 },
    ],
    confusions: [
      { completion: 'a', answer: 'b', count: 2 },
      { completion: 'b', answer: 'a', count: 1 },
    ],
  });
});
