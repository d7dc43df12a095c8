// How much of a second core two MPI ranks turn into speed. All three runs make the same updates from the same rows.
// `tsx tooling/benchmarks/two-ranks.ts TEXT [--preset small] [--steps 40]`

import { parseArgs } from 'node:util';
import { median } from '@entropy-moe/core';
import { readMetrics } from '@entropy-moe/trainer/node';
import { launcherOf, measureTraining } from './train-command.js';

const { values: flags, positionals } = parseArgs({
  options: { preset: { type: 'string', default: 'small' }, steps: { type: 'string', default: '40' } },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Give one text file.');

const ROUNDS = 3;

/** The median over the steps. */
function bytesPerSecond(ranks: number, threads: number): Promise<number> {
  const settings = [`accumulation=${2 / ranks}`, `entropyTraining.steps=${flags.steps}`, 'heldOutBytes=10000'];
  const args = [
    ...positionals,
    '--preset',
    flags.preset,
    '--steps',
    flags.steps,
    ...settings.flatMap((s) => ['--set', s]),
  ];
  return measureTraining({ argumentsIn: () => args, launcher: launcherOf(ranks), threads }, async ({ out }) => {
    const speeds: number[] = [];
    for await (const { validBytes, seconds } of readMetrics(out)) speeds.push(validBytes / seconds);
    return median(speeds);
  });
}

const setUps = { '1 process, 1 thread': [1, 1], '1 process, 2 threads': [1, 2], '2 ranks, 1 thread each': [2, 1] };
const speeds = Object.keys(setUps).map((): number[] => []);
for (let round = 0; round < ROUNDS; round++) {
  for (const [i, [ranks, threads]] of Object.values(setUps).entries())
    speeds[i].push(await bytesPerSecond(ranks, threads));
}
console.log(`| \`${flags.preset}\` | Bytes/s | Efficiency | By round |\n| --- | --- | --- | --- |`);
for (const [i, [label, [ranks, threads]]] of Object.entries(setUps).entries()) {
  const byRound = speeds[i].map((speed, round) => speed / speeds[0][round] / ranks / threads);
  const cells = [Math.round(median(speeds[i])).toLocaleString('en-US'), median(byRound).toFixed(2)];
  console.log(`| ${label} | ${cells.join(' | ')} | ${byRound.map((value) => value.toFixed(2)).join(', ')} |`);
}
