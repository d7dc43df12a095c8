// The peak memory of `train` on a corpus and on one ten times as large, both made by repeating a text.
// It fails if the larger takes over 20% more. `tsx tooling/benchmarks/corpus-memory.ts TEXT [--mb 30] [--steps 100]`
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { measureTraining } from './train-command.js';

const { values: flags, positionals } = parseArgs({
  options: { mb: { type: 'string', default: '30' }, steps: { type: 'string', default: '100' } },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Give one text file.');

const text = readFileSync(positionals[0], 'utf8');
const records = text.split('\n\n').map((paragraph) => `${JSON.stringify({ text: paragraph })}\n`);
const shapes = [
  { label: 'many lines', name: 'corpus.txt', unit: text },
  { label: 'one line', name: 'corpus.txt', unit: text.replace(/[\r\n]/g, ' ') },
  { label: 'JSONL', name: 'corpus.jsonl', unit: records.join('') },
];

function peakMb(name: string, unit: string, mb: number): Promise<number> {
  const argumentsIn = (folder: string): string[] => {
    const path = join(folder, name);
    for (let bytes = 0; bytes < mb * 1e6; bytes += Buffer.byteLength(unit)) appendFileSync(path, unit);
    // The same work on both sizes, so that only the corpus differs.
    return [
      path,
      '--steps',
      flags.steps,
      '--set',
      `entropyTraining.steps=${flags.steps}`,
      '--set',
      'heldOutBytes=50000',
    ];
  };
  return measureTraining({ argumentsIn }, ({ peakMemoryBytes }) => peakMemoryBytes / 1e6);
}

const mb = Number(flags.mb);
console.log(`| Corpus | Peak MB on ${mb} MB | Peak MB on ${10 * mb} MB | Ratio |\n| --- | --- | --- | --- |`);
for (const { label, name, unit } of shapes) {
  const [small, large] = [await peakMb(name, unit, mb), await peakMb(name, unit, 10 * mb)];
  console.log(`| ${label} | ${small.toFixed(0)} | ${large.toFixed(0)} | ${(large / small).toFixed(2)} |`);
  if (large > 1.2 * small) process.exitCode = 1;
}
