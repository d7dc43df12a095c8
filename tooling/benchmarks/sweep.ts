// Compares settings at equal time, and prints a line of JSON for each. The end of DATA is held out.
//   tsx tooling/benchmarks/sweep.ts CANDIDATES DATA... --minutes 3
// CANDIDATES is a JSON object of `trainOnText` options by name, such as {"deep": {"preset": "size-2", "overrides": {…}}}.
// First the candidates take turns at a few steps on all cores, which tells how many steps of each fit in the time. That
// needs an idle machine. Then each is trained on a core of its own. One that names its `steps` is not timed.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs, promisify } from 'node:util';
import { useNative } from '@entropy-moe/backend-native';
import { countParameters } from '@entropy-moe/blt-model';
import { mean } from '@entropy-moe/core';
import { type Choices, type RunProgress, trainOnText } from '@entropy-moe/trainer';
import { takingTurns } from '../../packages/trainer/src/run/turns.js';
import { wholeDocuments } from './documents.js';

const { values, positionals } = parseArgs({
  options: { minutes: { type: 'string' }, jobs: { type: 'string' }, train: { type: 'string' } },
  allowPositionals: true,
});
const [candidatesFile, ...data] = positionals;
const minutes = Number(values.minutes);
if (data.length === 0 || !(values.train || minutes > 0))
  throw new Error('Usage: sweep.ts CANDIDATES DATA... --minutes N [--jobs N]');

const FIXED = { heldOutBytes: 200_000, validateEvery: 0 };
/** The first turns are slow, and are not counted. */
const TURNS = { all: 30, skipped: 4, steps: 3 };

/** Each candidate's seconds per step. They take turns, so that a machine whose speed drifts treats them alike. */
async function timeSteps(candidates: Choices[]): Promise<number[]> {
  await useNative();
  const documents = await wholeDocuments(data);
  const nextTurn = takingTurns();
  const time = async (choices: Choices): Promise<number> => {
    const [seconds, stop] = [[] as number[], new AbortController()];
    let endTurn = await nextTurn();
    const onProgress = async (progress: RunProgress): Promise<void> => {
      if (progress.type !== 'step' || progress.phase !== 'main') return;
      if (seconds.push(progress.seconds) === TURNS.all * TURNS.steps) stop.abort();
      if (progress.step % TURNS.steps > 0) return;
      endTurn();
      endTurn = await nextTurn();
    };
    // A drill of one step leaves the rows and windows as a drilled run has them.
    const copySteps = choices.overrides?.copySteps === 0 ? 0 : 1;
    const overrides = { ...FIXED, ...choices.overrides, copySteps, 'entropyTraining.steps': 20 };
    (await trainOnText(documents, { ...choices, overrides, onProgress, signal: stop.signal })).model.dispose();
    endTurn();
    // Where the speed jumps between two levels, medians land on either.
    return mean(seconds.slice(TURNS.skipped * TURNS.steps));
  };
  return Promise.all(candidates.map(time));
}

async function trainOne(choices: Choices): Promise<object> {
  await useNative({ threads: 1 });
  const overrides = { ...FIXED, ...choices.overrides };
  const { model, steps, bitsPerByte } = await trainOnText(await wholeDocuments(data), { ...choices, overrides });
  return { bitsPerByte, steps, megabytes: Math.round((4 * countParameters(model.config).all) / 1e6) };
}

async function sweep(): Promise<void> {
  const queue = Object.entries<Choices>(JSON.parse(readFileSync(candidatesFile, 'utf8')));
  const open = queue.filter(([, { steps }]) => steps === undefined);
  const seconds = open.length > 0 ? await timeSteps(open.map(([, choices]) => choices)) : [];
  for (const [i, [name, choices]] of open.entries()) {
    choices.steps = Math.round((60 * minutes) / seconds[i]);
    console.error(`${name}: ${choices.steps} steps`);
  }
  const work = async (): Promise<void> => {
    for (let next = queue.shift(); next; next = queue.shift()) {
      const args = [...process.execArgv, process.argv[1], ...positionals, '--train', JSON.stringify(next[1])];
      const { stdout } = await promisify(execFile)(process.execPath, args);
      console.log(JSON.stringify({ name: next[0], ...JSON.parse(stdout) }));
    }
  };
  await Promise.all(Array.from({ length: Number(values.jobs ?? availableParallelism()) }, work));
}

if (values.train) console.log(JSON.stringify(await trainOne(JSON.parse(values.train))));
else await sweep();
