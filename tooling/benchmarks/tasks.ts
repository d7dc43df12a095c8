// Reruns the table of docs/task-results.md: `train TRAIN --val DEV` with no other choice, then `eval` on the test split.
//   ENTROPY_MOE_SIMD=avx2 tsx tooling/benchmarks/tasks.ts FOLDER [--only PATTERN] [--arms default,experts,peers] [--python PATH]
// FOLDER holds a folder for each task below. The peers need a Python with fastText and scikit-learn:
//   micromamba create -p peers -c conda-forge fasttext scikit-learn
// Each result replaces its entry in tasks.json as soon as it is there. With `--arms ''`, the stored table is only printed.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { useNative } from '@entropy-moe/backend-native';
import { mean } from '@entropy-moe/core';
import type { BaselineScore, PairScores } from '@entropy-moe/eval';
import type { TrainResult } from '@entropy-moe/trainer/node';
import { ROOT } from '../workspace.js';
import { measureTraining } from './train-command.js';

const languages = (name: string, codes: string): string[] => codes.split(' ').map((code) => `${name}/${code}`);

/** Each row of the table is the mean over its folders. */
const TASKS: { name: string; measure: 'exact' | 'WER' | 'CER'; folders?: string[]; hasPeers?: boolean }[] = [
  { name: 'g2p-800', measure: 'WER', folders: languages('g2p-800', 'ady ita khm rum wel_sw') },
  { name: 'g2p-3600', measure: 'WER', folders: languages('g2p-3600', 'bul fre hin kor vie') },
  { name: 'g2p-dutch', measure: 'WER' },
  { name: 'inflect-hungarian', measure: 'exact' },
  { name: 'clinc150', measure: 'exact', hasPeers: true },
  { name: 'made-up/addresses', measure: 'exact' },
  { name: 'freem', measure: 'CER' },
  { name: 'cmudict', measure: 'exact' },
];
const ARMS: Record<string, string[]> = { default: [], experts: ['--router', 'entropy'] };

interface Result {
  exactMatch: number;
  characterErrorRate?: number;
  /** Of the whole command, with its scoring of the dev split. */
  seconds: number;
  bytes: number;
  machine: string;
  template?: string;
  baseline?: BaselineScore;
  /** For labels: exact match with the prompts in capitals and NFD, with doubled spaces and a full stop. */
  retyped?: number;
}

const { values: flags, positionals } = parseArgs({
  options: {
    only: { type: 'string', default: '' },
    arms: { type: 'string', default: 'default,experts,peers' },
    python: { type: 'string', default: 'python3' },
  },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Usage: tasks.ts FOLDER [--only PATTERN] [--arms LIST] [--python PATH]');

const STORE = join(ROOT, 'tooling/benchmarks/tasks.json');
/** By folder, and then by arm or peer. */
const results: Record<string, Record<string, Result>> = existsSync(STORE)
  ? JSON.parse(readFileSync(STORE, 'utf8')).results
  : {};
const machine = `${cpus()[0].model}, ${(await useNative()).device}`;

function store(folder: string, entries: Record<string, Omit<Result, 'machine'>>): void {
  for (const [arm, result] of Object.entries(entries)) {
    results[folder] = { ...results[folder], [arm]: { ...result, machine } };
    console.error(folder, arm, JSON.stringify(result));
  }
  writeFileSync(STORE, `${JSON.stringify({ version: 1, results }, null, 2)}\n`);
}

function evaluate(model: string, pairs: string): PairScores {
  const command = [join(ROOT, 'packages/cli/dist/bin.js'), 'eval', model, pairs, '--backend', 'native', '--json'];
  return JSON.parse(execFileSync(process.execPath, command, { stdio: 'pipe' }).toString());
}

function retypedScore(model: string, test: string): number {
  const lines = gunzipSync(readFileSync(test)).toString().trim().split('\n');
  const retyped = lines.map((line) => {
    const { prompt, completion } = JSON.parse(line);
    return JSON.stringify({ prompt: ` ${prompt.toUpperCase().replaceAll(' ', '  ')}.`.normalize('NFD'), completion });
  });
  writeFileSync(`${model}-retyped.jsonl`, retyped.join('\n'));
  return evaluate(model, `${model}-retyped.jsonl`).exactMatch;
}

async function runArm(folder: string, arm: string): Promise<void> {
  const [train, dev, test, only] = ['train.jsonl.gz', 'dev.jsonl.gz', 'test.jsonl.gz', 'validation.jsonl'].map((name) =>
    join(positionals[0], folder, name),
  );
  const score = ({ out, seconds, template, ...heldOut }: TrainResult): void => {
    // A task with one held-out split has been scored on it already.
    const { exactMatch = 0, characterErrorRate, baselines } = existsSync(test) ? evaluate(out, test) : heldOut;
    const bytes = statSync(join(out, 'model.safetensors')).size;
    const retyped = template === 'labels' ? retypedScore(out, test) : undefined;
    store(folder, {
      [arm]: { exactMatch, characterErrorRate, seconds, bytes, template, baseline: baselines?.[0], retyped },
    });
  };
  await measureTraining({ argumentsIn: () => [train, '--val', existsSync(dev) ? dev : only, ...ARMS[arm]] }, score);
}

function runPeers(folder: string): void {
  const script = join(ROOT, 'tooling/benchmarks/peers/classifiers.py');
  store(folder, JSON.parse(execFileSync(flags.python, [script, join(positionals[0], folder)]).toString()));
}

for (const arm of flags.arms.split(',').filter(Boolean)) {
  if (arm !== 'peers' && !(arm in ARMS))
    throw new Error(`Unknown arm "${arm}". Choose among default, experts and peers.`);
  for (const { name, folders = [name], hasPeers } of TASKS) {
    for (const folder of folders.filter((path) => new RegExp(flags.only).test(path))) {
      if (arm !== 'peers') await runArm(folder, arm);
      else if (hasPeers) runPeers(folder);
    }
  }
}

console.log(
  '| Task | Measure | System | Score | Best baseline | Seconds | MB |\n| --- | --- | --- | --- | --- | --- | --- |',
);
for (const { name, measure, folders = [name] } of TASKS) {
  const figure = ({ exactMatch, characterErrorRate = Number.NaN }: Partial<Result> = {}): number =>
    100 * { exact: Number(exactMatch), WER: 1 - Number(exactMatch), CER: characterErrorRate }[measure];
  for (const arm of Object.keys(results[folders[0]] ?? {})) {
    const runs = folders.map((folder) => results[folder]?.[arm]);
    if (!runs.every(Boolean)) continue;
    const cell = (of: (run: Result) => number, digits: number): string =>
      mean(runs.map(of)).toFixed(digits).replace('NaN', '');
    const digits = measure === 'CER' ? 2 : 1;
    const cells = [
      cell(figure, digits),
      cell((run) => figure(run.baseline), digits),
      cell((run) => run.seconds, 0),
      cell((run) => run.bytes / 1e6, 1),
    ];
    console.log(`| ${[name, measure, arm, ...cells].join(' | ')} |`);
  }
}
