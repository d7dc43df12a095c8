// The peak memory of the largest rank, beside that of one process and the formula of `info --ranks`. Each run includes
// its checkpoints and its final scoring.
// `tsx tooling/benchmarks/ranks-memory.ts TEXT [--preset bench-m] [--ranks 1,2,4,6] [--set KEY=JSON]...`
import { parseArgs } from 'node:util';
import { trainingMemory } from '@entropy-moe/trainer';
import { launcherOf, measureTraining } from './train-command.js';

const { values: flags, positionals } = parseArgs({
  options: {
    preset: { type: 'string', default: 'bench-m' },
    ranks: { type: 'string', default: '1,2,4,6' },
    set: { type: 'string', multiple: true, default: [] },
  },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Give one text file.');

const { preset } = flags;
const settings = ['steps=4', 'entropyTraining.steps=20', 'heldOutBytes=2000', ...flags.set];
const overrides = Object.fromEntries(
  settings.map((setting) => setting.split('=')).map(([key, value]) => [key, JSON.parse(value)]),
);
const args = [...positionals, '--preset', preset, ...settings.flatMap((setting) => ['--set', setting])];

console.log(
  '| Ranks | Largest peak, GB | Over one process | Formula, GB | Peak over formula |\n| --- | --- | --- | --- | --- |',
);
let alone = Number.NaN;
for (const ranks of flags.ranks.split(',').map(Number)) {
  const command = { argumentsIn: (): string[] => args, launcher: launcherOf(ranks) };
  const peak = await measureTraining(command, (_, peaks) => Math.max(...peaks));
  if (ranks === 1) alone = peak;
  const formula = Object.values(trainingMemory({ preset, overrides, ranks })).reduce((sum, bytes) => sum + bytes);
  const figures = [peak / 1e9, peak / alone, formula / 1e9, peak / formula].map((value) => value.toFixed(2));
  console.log(`| ${[ranks, ...figures].join(' | ')} |`);
}
