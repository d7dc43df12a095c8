// Trains dense and sparse designs at equal time, for several budgets. It does what STUDY still lacks, and adds each result to that file.
//   tsx tooling/benchmarks/crossover.ts STUDY DATA... --val FILE --work FOLDER [--jobs N] [--minutes MOST]
// STUDY names the designs, and the runs that are wanted. A design is first timed on all cores, in turns with the first design,
// which needs an idle machine; --jobs 0 does only that. Its steps then follow from the stored time, on any machine. The first half of
// FILE's documents is the dev split, by which designs are chosen, and the rest is the test split. A run that is stopped resumes from FOLDER.
import { execFile } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { countParameters } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { encode } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { type Choices, secondsPerStep } from '@entropy-moe/trainer';
import { previewTraining, train } from '@entropy-moe/trainer/node';
import { stepsSavedByDrill } from '../../packages/trainer/src/batches/copy-drill.js';
import { wholeDocuments } from './documents.js';

interface Run {
  design: string;
  minutes: number;
  seed: number;
  result?: { steps: number; dev: number; test: number; activeParameters: number; parameters: number };
}

interface Study {
  version: 1;
  /** Where the first design was timed. */
  machine: string;
  /** Every run has it, even on a processor that has to emulate it. */
  precision: Choices['precision'];
  designs: Record<string, { choices: Choices; secondsPerStep?: number }>;
  runs: Run[];
}

const TRIAL_SECONDS = 12;

const text = { type: 'string' } as const;
const { values: flags, positionals } = parseArgs({
  options: { val: text, work: text, jobs: text, minutes: text, run: text },
  allowPositionals: true,
});
const [file, ...data] = positionals;
const { val = '', work = '' } = flags;
if (data.length === 0 || !val || !work) throw new Error('Usage: crossover.ts STUDY DATA... --val FILE --work FOLDER');

const read = (): Study => JSON.parse(readFileSync(file, 'utf8'));
const nameOf = ({ design, minutes, seed }: Run): string => `${design}-${minutes}-${seed}`.replace(/\W+/g, '-');

/** The file is read again, since runs may have been added to it meanwhile. */
function change(edit: (study: Study) => void): void {
  const study = read();
  edit(study);
  writeFileSync(file, `${JSON.stringify(study, null, 2)}\n`);
}

const settingsOf = async (choices: Choices): ReturnType<typeof previewTraining> =>
  previewTraining({ ...choices, precision: read().precision, data, val, out: join(work, 'preview') });

async function timeDesigns(): Promise<void> {
  await useNative();
  const sample = encode(Buffer.concat(await wholeDocuments([val])), { bos: false });
  const designs = Object.entries(read().designs);
  const [[first, { choices: reference }]] = designs;
  for (const [name, { choices }] of designs.slice(1).filter(([, design]) => !design.secondsPerStep)) {
    const pair = [(await settingsOf(reference)).settings, (await settingsOf(choices)).settings];
    const [other, own] = await secondsPerStep(pair, sample, TRIAL_SECONDS);
    change(({ designs: stored }) => {
      stored[first].secondsPerStep ??= Number(other.toPrecision(4));
      stored[name].secondsPerStep = Number(((stored[first].secondsPerStep * own) / other).toPrecision(4));
    });
  }
}

async function carryOut(run: Run): Promise<Run['result']> {
  await useNative({ threads: 1 });
  const { designs, precision } = read();
  const { choices: design, secondsPerStep: seconds = Number.NaN } = designs[run.design];
  const choices = { ...design, precision };
  const ordinary = (60 * run.minutes) / seconds;
  const steps = Math.round(ordinary + stepsSavedByDrill((await settingsOf(choices)).settings.training, ordinary));
  const out = join(work, nameOf(run));
  const overrides = { ...choices.overrides, validateEvery: 0 };
  await train({ ...choices, data, val, out, steps, seed: run.seed, overrides, resume: true, skipScoring: true });
  const [model, documents] = [await loadModel(out), await wholeDocuments([val])];
  const dev = (await bitsPerByte(model, documents.splice(0, documents.length / 2))).bitsPerByte;
  const test = (await bitsPerByte(model, documents)).bitsPerByte;
  const { active, total } = countParameters(model.config);
  rmSync(join(out, 'checkpoint.safetensors'));
  return { steps, dev, test, activeParameters: active, parameters: total };
}

async function workOff(begun: Set<string>): Promise<void> {
  const isOpen = (run: Run): boolean =>
    !run.result && !begun.has(nameOf(run)) && run.minutes <= Number(flags.minutes ?? Number.POSITIVE_INFINITY);
  for (let run = read().runs.find(isOpen); run; run = read().runs.find(isOpen)) {
    const name = nameOf(run);
    begun.add(name);
    const args = [...process.execArgv, ...process.argv.slice(1), '--run', JSON.stringify(run)];
    const { stdout } = await promisify(execFile)(process.execPath, args);
    change(({ runs }) => Object.assign(runs.find((one) => nameOf(one) === name) ?? {}, { result: JSON.parse(stdout) }));
    console.log(name, stdout.trim());
  }
}

if (flags.run) console.log(JSON.stringify(await carryOut(JSON.parse(flags.run))));
else {
  await timeDesigns();
  const begun = new Set<string>();
  await Promise.all(Array.from({ length: Number(flags.jobs ?? availableParallelism()) }, () => workOff(begun)));
}
