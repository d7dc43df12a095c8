// Trains dense and sparse designs at equal time, for several budgets. It does what STUDY still lacks, adds each result to that file,
// and draws plot.svg beside it.
//   tsx tooling/benchmarks/crossover.ts STUDY DATA... --val FILE --work FOLDER [--jobs N] [--minutes MOST]
// STUDY names the designs, and the runs that are wanted. A design's training and decoding are first timed on all cores, in turns with
// another design, which needs an idle machine; --jobs 0 does only that. Its steps then follow from the stored time, on any machine.
// The first half of FILE's documents is the dev split, by which designs are chosen, and the rest is the test split.
// A run that is stopped resumes from FOLDER, with any number of jobs.
import { execFile } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { type BltModel, countParameters } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { encode } from '@entropy-moe/core';
import { bitsPerByte } from '@entropy-moe/eval';
import { type Choices, secondsPerStep } from '@entropy-moe/trainer';
import { previewTraining, train } from '@entropy-moe/trainer/node';
import { stepsSavedByDrill } from '../../packages/trainer/src/batches/copy-drill.js';
import { decodingCosts } from './crossover/decoding.js';
import { plotStudy } from './crossover/plot.js';
import { changeStudy, type Run, readStudy, type Study } from './crossover/study.js';
import { wholeDocuments } from './documents.js';

/** A trial may end sooner. In a few seconds, the larger sizes make too few turns, and are off by up to a tenth. */
const TRIAL_SECONDS = 150;
const MACHINE = `${availableParallelism()} cores of an ${cpus()[0].model}`;
/** Enough for a model to have the patches of real text. */
const DECODER_STEPS = 20;

const text = { type: 'string' } as const;
const { values: flags, positionals } = parseArgs({
  options: { val: text, work: text, jobs: text, minutes: text, run: text },
  allowPositionals: true,
});
const [file, ...data] = positionals;
const { val = '', work = '' } = flags;
const jobs = Number(flags.jobs ?? availableParallelism());
if (data.length === 0 || !val || !work) throw new Error('Usage: crossover.ts STUDY DATA... --val FILE --work FOLDER');

const read = (): Study => readStudy(file);
const change = (edit: (study: Study) => void): void => changeStudy(file, edit);
const nameOf = ({ design, minutes, seed }: Run): string => `${design}-${minutes}-${seed}`.replace(/\W+/g, '-');

const settingsOf = async (choices: Choices): ReturnType<typeof previewTraining> =>
  previewTraining({ ...choices, precision: read().precision, data, val, out: join(work, 'preview') });

async function timeTraining(sample: Int32Array): Promise<void> {
  const { designs } = read();
  const [first, ...others] = Object.keys(designs);
  for (const name of others.filter((other) => !designs[other].secondsPerStep)) {
    const { choices, timedBeside = first } = designs[name];
    const pair = [(await settingsOf(designs[timedBeside].choices)).settings, (await settingsOf(choices)).settings];
    const [other, own] = await secondsPerStep(pair, sample, TRIAL_SECONDS);
    change(({ designs: stored }) => {
      stored[timedBeside].secondsPerStep ??= Number(other.toPrecision(4));
      stored[name].secondsPerStep = Number(((stored[timedBeside].secondsPerStep * own) / other).toPrecision(4));
      stored[name].timedOn = MACHINE;
    });
  }
}

/** If one design lacks its cost, all are timed, so that the figures are of one machine. */
async function timeDecoding(sample: Int32Array): Promise<void> {
  const designs = Object.entries(read().designs);
  if (designs.every(([, { decodingCost }]) => decodingCost)) return;
  const models: BltModel[] = [];
  for (const [index, [, { choices }]] of designs.entries()) {
    const out = join(work, `decoder-${index}`);
    await train({ ...choices, data: [val], out, steps: DECODER_STEPS, resume: true, skipScoring: true });
    // By default the largest tables would stay on disk, and the others would not.
    models.push(await loadModel(out, { inMemory: true }));
  }
  const costs = await decodingCosts(models, sample);
  for (const model of models) model.dispose();
  change((study) => {
    study.decodingMachine = MACHINE;
    for (const [index, [name]] of designs.entries()) study.designs[name].decodingCost = Number(costs[index].toFixed(2));
  });
}

async function carryOut(run: Run): Promise<Run['result']> {
  await useNative({ threads: Math.max(1, Math.floor(availableParallelism() / jobs)) });
  const { designs, precision } = read();
  const { choices, secondsPerStep: seconds = Number.NaN } = designs[run.design];
  const ordinary = (60 * run.minutes) / seconds;
  const steps = Math.round(ordinary + stepsSavedByDrill((await settingsOf(choices)).settings.training, ordinary));
  const out = join(work, nameOf(run));
  const overrides = { ...choices.overrides, validateEvery: 0, checkpointSeconds: 600 };
  await train({
    ...choices,
    precision,
    data,
    val,
    out,
    steps,
    seed: run.seed,
    overrides,
    resume: true,
    skipScoring: true,
  });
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
  await useNative();
  const sample = encode(Buffer.concat(await wholeDocuments([val])), { bos: false });
  await timeTraining(sample);
  await timeDecoding(sample);
  const begun = new Set<string>();
  await Promise.all(Array.from({ length: jobs }, () => workOff(begun)));
  writeFileSync(join(dirname(file), 'plot.svg'), plotStudy(read()));
}
