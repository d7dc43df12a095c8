import { expect, test } from 'vitest';
import { chosenSettings } from '../src/node/chosen.js';

test('usual names for settings reach the dense model and the arms as ours do', () => {
  const { dense, continued } = chosenSettings({ overrides: { batchSize: 3, 'continue.learningRate': 0.5 } });
  expect({ dense, continued }).toEqual({ dense: { rows: 3 }, continued: { rows: 3, rate: 0.5 } });
  expect(() => chosenSettings({ overrides: { maxSteps: 3 } })).toThrow('A comparison sets "steps" itself');
});
