// Starts the train command as a real process, which can be made to stand still at an exact moment.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { train } from '@entropy-moe/trainer/node';
import { beforeAll, expect, onTestFinished } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const BIN = fileURLToPath(new URL('../dist/bin.js', import.meta.url));
export const STEPS = 40;
export const scratch = scratchFiles();
export const cache = useTrainingCache(scratch);
export const text = madeUpText(6000);
export const data = scratch.file('text.txt', text);
export const overrides = { ...MICRO_RUN, steps: STEPS, checkpointEvery: 3 };
const config = scratch.file('settings.json', JSON.stringify(overrides));
export const newOut = () => join(scratch.folder({}), 'run');

/**
 * Preloaded into the child, so that a signal arrives at an exact moment on a machine of any speed. Before the nth write
 * or rename that matches, it makes a gate file and stands still until that is removed.
 */
const PAUSE = `data:text/javascript,${encodeURIComponent(`
  import fs from 'node:fs';
  import { syncBuiltinESMExports } from 'node:module';
  let [gate, pattern, left] = JSON.parse(process.env.PAUSE);
  function watch(object, name, describe) {
    const original = object[name];
    object[name] = (...args) => {
      if (pattern && new RegExp(pattern).test(describe(args[1])) && --left === 0) {
        fs.mkdirSync(gate);
        while (fs.existsSync(gate)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      }
      return original(...args);
    };
  }
  watch(fs, 'writeSync', (bytes) => String(Buffer.from(bytes.slice(0, 200))));
  watch(fs.promises, 'rename', String);
  syncBuiltinESMExports();`)}`;

export type Moment = [pattern: string, nth: number];
/** Just before the step is logged. The entropy model's lines have no patches. */
export const atStep = (step: number): Moment => [`^\\{"step":${step},.*"patches":[1-9]`, 1];
export const atEntropyStep = (step: number): Moment => [`^\\{"step":${step},.*"patches":0`, 1];

/** Starts `train`, after a launcher's words if there are any. */
export function start(
  args: string[],
  { launcher = [] as string[], source = data, cwd = '.', threads = '1', pause = [] as Moment | [] } = {},
) {
  const gate = join(scratch.folder({}), 'gate');
  const [program, ...words] = [...launcher, process.execPath, '--import', PAUSE, BIN, 'train', source];
  // pnpm's NODE_PATH would let the child find packages that a user's shell does not.
  const env = { ...process.env, NODE_PATH: '', ENTROPY_MOE_THREADS: threads, PAUSE: JSON.stringify([gate, ...pause]) };
  const child = spawn(program, [...words, '--config', config, '--backend', TEST_BACKEND, ...args], { cwd, env });
  const ended = Promise.all([once(child, 'close'), readText(child.stdout), readText(child.stderr)]).then(
    ([[code], stdout, stderr]) => ({ code, stdout, stderr }),
  );
  onTestFinished(() => void child.kill(launcher.length > 0 ? 'SIGTERM' : 'SIGKILL'));
  async function until(holds: () => boolean) {
    while (!holds()) {
      if (child.exitCode !== null) throw new Error(`It ended first:\n${(await ended).stderr}`);
      await sleep(10);
    }
  }
  /** Does something while the process stands still at `pause`, and waits for its end. */
  async function whenPaused(action: () => unknown) {
    await until(() => existsSync(gate));
    await action();
    rmdirSync(gate);
    return ended;
  }
  return { child, ended, until, whenPaused, paused: () => until(() => existsSync(gate)) };
}

export const stateOf = (out: string) => [
  weightsOf(out),
  logOf(out),
  logOf(out, 'entropy-metrics.jsonl'),
  readdirSync(out),
];

export let unbroken: Awaited<ReturnType<typeof train>>;
beforeAll(async () => {
  unbroken = await train({ data, out: newOut(), overrides });
});

export async function expectToResume(out: string) {
  await train({ data, out, resume: true, sampleBytes: 0 });
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
}
