// Reruns the figures of docs/answers.md. Each task is trained at its defaults, and measured on its test split.
//   tsx tooling/benchmarks/answers.ts DATA [--only PATTERN]
// DATA holds pairs/ with the tasks of docs/task-results.md, and text/made-up-log. Results replace their entries in answers.json.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { type BltModel, complete, completeBatch, type GenerateOptions } from '@entropy-moe/blt-model';
import { exportModel, loadModel } from '@entropy-moe/blt-model/node';
import { mean, median, quantile, Random } from '@entropy-moe/core';
import { readTextFile } from '@entropy-moe/data';
import { bitsPerByte, evaluatePairs, type PairOptions, type PairScores, type ScoredAnswer } from '@entropy-moe/eval';
import { reliabilityPlot } from '@entropy-moe/experiment';
import type { TextPair } from '../testing/pairs.js';
import { ROOT } from '../workspace.js';
import { pairsIn } from './pairs.js';
import { measureTraining } from './train-command.js';

type Figures = Record<string, unknown>;

const { values: flags, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' } },
  allowPositionals: true,
});
if (positionals.length !== 1) throw new Error('Usage: answers.ts DATA [--only PATTERN]');
const pathOf = (name: string): string => join(positionals[0], name);

const pairsOf = (name: string): Promise<TextPair[]> => pairsIn(pathOf(`pairs/${name}`));

async function scored(
  model: BltModel,
  pairs: TextPair[],
  options?: PairOptions,
): Promise<PairScores & { rows: ScoredAnswer[] }> {
  const rows: ScoredAnswer[] = [];
  return { ...(await evaluatePairs(model, pairs, { ...options, onAnswer: (row) => void rows.push(row) })), rows };
}

function withoutCalibration<T>(model: BltModel, measure: () => Promise<T>): Promise<T> {
  const { template } = model.config;
  model.config.template = template && { ...template, calibration: undefined };
  return measure().finally(() => Object.assign(model.config, { template }));
}

/** The highest confidence among an empty prompt, three other scripts, and 50 strings of random bytes. */
async function onStrangePrompts(model: BltModel): Promise<number> {
  const random = new Random('noise');
  const noise = Array.from({ length: 50 }, (_, n) => Uint8Array.from({ length: 8 + n }, () => random.integer(256)));
  let highest = 0;
  for (const prompt of ['', 'привет', '今天天气怎么样', 'ما هو رصيدي', ...noise])
    highest = Math.max(highest, (await complete(model, prompt)).confidence);
  return highest;
}

/** Bytes a second with a form over those without, as the median of alternating rounds. Compiling is done before. */
async function speedUnder(model: BltModel, pairs: TextPair[], form: GenerateOptions): Promise<number> {
  const prompts = pairs.slice(0, 150).map(({ prompt }) => prompt);
  async function speed(options: GenerateOptions): Promise<number> {
    const began = performance.now();
    let written = 0;
    for await (const { bytes } of completeBatch(model, prompts, options)) written += bytes.length + 1;
    return written / (performance.now() - began);
  }
  const ratios: number[] = [];
  for (let round = 0; round < 6; round++) ratios.push((await speed(form)) / (await speed({})));
  return median(ratios.slice(1));
}

async function outOfScope(model: BltModel): Promise<Figures> {
  const confidences = async (name: string): Promise<number[]> =>
    (await scored(model, await pairsOf(`clinc150/${name}.jsonl.gz`))).rows.map(({ confidence }) => confidence);
  const minConfidence = quantile(Float64Array.from(await confidences('dev')).sort(), 0.05);
  const shareKept = async (name: string): Promise<number> =>
    mean((await confidences(name)).map((confidence) => Number(confidence >= minConfidence)));
  return { minConfidence, kept: await shareKept('test'), turnedAway: 1 - (await shareKept('out-of-scope/test')) };
}

async function oldYears(model: BltModel): Promise<Figures> {
  const { rows } = await scored(model, await pairsOf('made-up/dates/old-years.jsonl.gz'));
  const wrong = rows.filter(({ answer, completion }) => answer !== completion);
  return { wrong: wrong.length, confidence: mean(wrong.map(({ confidence }) => confidence)) };
}

const fields = ['first', 'mi', 'last', 'street', 'city', 'state', 'zip'];
const ADDRESS = { properties: Object.fromEntries(fields.map((name) => [name, { type: 'string' }])), required: fields };
const choicesOf = (pairs: TextPair[]): GenerateOptions => ({ choices: pairs.map(({ completion }) => completion) });

interface Task {
  /** A form that its right answers have. */
  form(test: TextPair[]): GenerateOptions;
  unfamiliar?(model: BltModel): Promise<Figures>;
}

const TASKS: Record<string, Task> = {
  clinc150: { form: choicesOf, unfamiliar: outOfScope },
  'g2p-dutch': { form: choicesOf },
  'made-up/addresses': { form: () => ({ jsonSchema: ADDRESS }) },
  'made-up/dates': { form: () => ({ regex: /\d{4}-\d\d-\d\d/ }), unfamiliar: oldYears },
  cmudict: { form: () => ({ regex: /[A-Z]{1,2}( [A-Z]{1,2})*/ }) },
};

async function measureTask(name: string, out: string): Promise<Figures> {
  const { form, unfamiliar } = TASKS[name];
  const test = await pairsOf(`${name}/${name === 'cmudict' ? 'validation.jsonl' : 'test.jsonl.gz'}`);
  await exportModel(out, `${out}-int8`, { dtype: 'int8' });
  const [model, int8] = [await loadModel(out), await loadModel(`${out}-int8`)];
  const scores = await scored(model, test);
  if (name === 'g2p-dutch') writeFileSync(join(ROOT, 'docs/reliability.svg'), reliabilityPlot(scores));
  const { exactMatch, calibrationError, coverage } = scores;
  const figures = {
    ...{ exactMatch, calibrationError, coverage },
    int8CalibrationError: (await scored(int8, test)).calibrationError,
    amongBest: (await scored(model, test, { best: 5 })).amongBest,
    strangePrompts: await onStrangePrompts(model),
    unfamiliar: await unfamiliar?.(model),
    uncalibrated: await withoutCalibration(model, async () => ({
      calibrationError: (await scored(model, test)).calibrationError,
      strangePrompts: await onStrangePrompts(model),
      unfamiliar: await unfamiliar?.(model),
    })),
    speedUnderForm: await speedUnder(model, test, form(test)),
  };
  for (const loaded of [model, int8]) loaded.dispose();
  return figures;
}

/** How many of the planted lines are among as many lines with the highest score, by each score. */
async function measureLog(out: string): Promise<Figures> {
  const lines = (await readTextFile(pathOf('text/made-up-log/today.log.gz'))).trimEnd().split('\n');
  const planted = Object.keys(JSON.parse(readFileSync(pathOf('text/made-up-log/odd-lines.json'), 'utf8'))).map(Number);
  const rows: { line: number; bitsPerByte: number; surprise?: number }[] = [];
  const onDocument = (score: { bitsPerByte: number }): void => void rows.push({ line: rows.length + 1, ...score });
  await bitsPerByte(await loadModel(out), lines, { surprise: true, onDocument });
  const found = (key: 'bitsPerByte' | 'surprise'): number =>
    rows
      .toSorted((a, b) => Number(b[key]) - Number(a[key]))
      .slice(0, planted.length)
      .filter(({ line }) => planted.includes(line)).length;
  return { planted: planted.length, bySurprise: found('surprise'), byBitsPerByte: found('bitsPerByte') };
}

function measure(name: string): Promise<Figures> {
  if (name === 'made-up-log') {
    const log = [pathOf('text/made-up-log/yesterday.log.gz'), '--lines'];
    return measureTraining({ argumentsIn: () => log }, ({ out }) => measureLog(out));
  }
  const [train, dev] = ['train', 'dev'].map((split) => pathOf(`pairs/${name}/${split}.jsonl.gz`));
  const data = existsSync(dev) ? [train, '--val', dev] : [train];
  return measureTraining({ argumentsIn: () => data }, ({ out }) => measureTask(name, out));
}

const STORE = join(ROOT, 'tooling/benchmarks/answers.json');
const results: Record<string, Figures> = existsSync(STORE) ? JSON.parse(readFileSync(STORE, 'utf8')).results : {};
const machine = `${cpus()[0].model}, ${(await useNative()).device}`;
for (const name of ['made-up-log', ...Object.keys(TASKS)].filter((task) => new RegExp(flags.only).test(task))) {
  results[name] = { ...(await measure(name)), machine };
  console.log(name, JSON.stringify(results[name]));
  writeFileSync(STORE, `${JSON.stringify({ version: 1, results }, null, 2)}\n`);
}
