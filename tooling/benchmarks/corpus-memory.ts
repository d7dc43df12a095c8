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
const paragraphs = text.split('\n\n');
const joined = (record: (paragraph: string) => string): string => paragraphs.map(record).join('');

interface Shape {
  label: string;
  name: string;
  head?: string;
  /** Repeated until the file is large enough. */
  unit: string;
  tail?: string;
}

const shapes: Shape[] = [
  { label: 'many lines', name: 'corpus.txt', unit: text },
  { label: 'one line', name: 'corpus.txt', unit: text.replace(/[\r\n]/g, ' ') },
  { label: 'JSONL', name: 'corpus.jsonl', unit: joined((text) => `${JSON.stringify({ text })}\n`) },
  {
    label: 'JSON on one line',
    name: 'corpus.json',
    head: '[',
    unit: joined((text) => `${JSON.stringify({ text })},`),
    tail: '{"text":"."}]',
  },
  { label: 'CSV', name: 'corpus.csv', head: 'text\n', unit: joined((text) => `"${text.replaceAll('"', '""')}"\n`) },
];

function peakMb({ name, head = '', unit, tail = '' }: Shape, mb: number): Promise<number> {
  const argumentsIn = (folder: string): string[] => {
    const path = join(folder, name);
    appendFileSync(path, head);
    for (let bytes = 0; bytes < mb * 1e6; bytes += Buffer.byteLength(unit)) appendFileSync(path, unit);
    appendFileSync(path, tail);
    // The same work on both sizes, so that only the corpus differs.
    return [
      path,
      '--preset=tiny',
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
for (const shape of shapes) {
  const [small, large] = [await peakMb(shape, mb), await peakMb(shape, 10 * mb)];
  console.log(`| ${shape.label} | ${small.toFixed(0)} | ${large.toFixed(0)} | ${(large / small).toFixed(2)} |`);
  if (large > 1.2 * small) process.exitCode = 1;
}
