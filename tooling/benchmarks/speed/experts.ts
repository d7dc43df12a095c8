// What experts cost at equal active parameters. The models take turns step by step, so that a machine whose speed drifts
// treats them alike.
import { readFileSync } from 'node:fs';
import { encode, median } from '@entropy-moe/core';
import { fastestPrecision } from '../../../packages/trainer/src/optimize/precision.js';
import { timeSteps } from '../../../packages/trainer/src/run/benchmark.js';
import { takingTurns } from '../../../packages/trainer/src/run/turns.js';
import { type Choices, chooseSettings } from '../../../packages/trainer/src/settings/settings.js';
import { printColumns, show, TEXT } from './harness.js';

const STEPS = { 'size-1': 120, 'size-2': 80, 'size-3': 48 };
const SKIPPED = 8;

const MODELS: Record<string, Choices> = {
  Dense: { router: 'dense' },
  'Entropy router': { router: 'entropy' },
  'Hidden router': { router: 'hidden' },
  'Hash router': { router: 'hash' },
  'Hash router, `expertTurns=1`': { router: 'hash', overrides: { expertTurns: 1 } },
};

export async function experts(): Promise<void> {
  const ids = encode(readFileSync(TEXT), { bos: false });
  const precision = fastestPrecision();
  const columns: Record<string, [string, string][]> = {};
  for (const [preset, steps] of Object.entries(STEPS)) {
    const nextTurn = takingTurns();
    const time = async (choices: Choices): Promise<number[]> => {
      let endTurn = await nextTurn();
      const timed = await timeSteps(
        ids,
        chooseSettings({ ...choices, preset, steps, precision }),
        async ({ length }) => {
          endTurn();
          endTurn = await nextTurn();
          return length === steps;
        },
      );
      endTurn();
      return timed.slice(SKIPPED).map(({ seconds }) => seconds);
    };
    const [dense, ...sparse] = await Promise.all(Object.values(MODELS).map(time));
    const [, ...names] = Object.keys(MODELS);
    columns[preset] = [
      ['A dense step, ms', show(1000 * median(dense))],
      ...sparse.map((own, i): [string, string] => [
        names[i],
        show(median(own.map((seconds, step) => dense[step] / seconds)), 2),
      ]),
    ];
  }
  printColumns(`Speed over dense, in ${precision}`, columns);
}
