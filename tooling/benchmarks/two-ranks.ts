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

const alone = await bytesPerSecond(1, 1);
const rows: [string, number, number][] = [
  ['1 process, 1 thread', alone, 1],
  ['1 process, 2 threads', await bytesPerSecond(1, 2), 2],
  ['2 ranks, 1 thread each', await bytesPerSecond(2, 1), 2],
];
console.log(`| \`${flags.preset}\` | Bytes/s | Efficiency |\n| --- | --- | --- |`);
for (const [label, speed, cores] of rows) {
  console.log(`| ${label} | ${Math.round(speed).toLocaleString('en-US')} | ${(speed / alone / cores).toFixed(2)} |`);
}
