// The train command as real processes, with real signals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { loadModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { HAS_MPI, mpirun } from '../../../tooling/testing/mpi.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const BIN = fileURLToPath(new URL('../dist/bin.js', import.meta.url));
const STEPS = 40;
const scratch = scratchFiles();
const cache = useTrainingCache(scratch);
const text = madeUpText(6000);
const data = scratch.file('text.txt', text);
const overrides = { ...MICRO_RUN, steps: STEPS, checkpointEvery: 3 };
const config = scratch.file('settings.json', JSON.stringify(overrides));
const newOut = () => join(scratch.folder({}), 'run');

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

type Moment = [pattern: string, nth: number];
/** Just before the step is logged. The entropy model's lines have no patches. */
const atStep = (step: number): Moment => [`^\\{"step":${step},.*"patches":[1-9]`, 1];
const atEntropyStep = (step: number): Moment => [`^\\{"step":${step},.*"patches":0`, 1];

/** Starts `train`, after a launcher's words if there are any. */
function start(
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
  return { child, ended, until, whenPaused };
}

const stateOf = (out: string) => [weightsOf(out), logOf(out), logOf(out, 'entropy-metrics.jsonl'), readdirSync(out)];

let unbroken: Awaited<ReturnType<typeof train>>;
beforeAll(async () => {
  unbroken = await train({ data, out: newOut(), overrides });
});

async function expectToResume(out: string) {
  await train({ data, out, resume: true, sampleBytes: 0 });
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
}

test('trains on standard input into runs/, with plain progress lines, a sample and a hint', async () => {
  const cwd = scratch.folder({});
  const { child, ended } = start([], { source: '-', cwd, threads: '2' });
  child.stdin.end(text);
  const { code, stdout, stderr } = await ended;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(new RegExp(`^backend: ${TEST_BACKEND}`));
  expect(stderr).toMatch(/^step +1\/40 {2}loss \d\.\d+ {2}[\d,]+ bytes\/s {2}\w+ left$/m);
  expect(stdout).toContain(`${unbroken.bitsPerByte.toFixed(4)} bits per byte`);
  expect(stdout).toMatch(/A sample:\n[\s\S]{100,}entropy-moe generate runs\/stdin/);
  expect(stdout + stderr).not.toMatch(/(?![\n\t])\p{Cc}/u);
  expect(stateOf(join(cwd, 'runs/stdin'))).toEqual(stateOf(unbroken.out));
});

test('says what it left out and what is wrong, once, and ends on the recent loss', async () => {
  const source = scratch.folder({ 'train.txt': text, 'valid.txt': madeUpText(500, 1), 'test.txt': madeUpText(500, 2) });
  const out = newOut();
  const { code, stderr } = await start(['--out', out, '--val', join(source, 'valid.txt')], { source }).ended;
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/^Left out .*valid.txt, which is held out.$/m);
  expect(stderr).toMatch(/^size: [\d,]+ parameters = [\d,]+ network \([\d,]+ active\) \+ 976 hash tables/m);
  expect(stderr.match(/^warning: .*(test.txt is being trained on|too short to learn)/gm)).toHaveLength(2);
  expect(stderr).toContain(`step 40/40  loss ${logOf(out).at(-1).loss.toFixed(3)}`);
});

test('the sample of a --raw run cannot steer a terminal', async () => {
  const source = scratch.file('codes.bin', '\x1b[2J\x00\x07\u009b\r'.repeat(400));
  const { code, stdout } = await start(['--out', newOut(), '--raw'], { source }).ended;
  expect([code, stdout]).toEqual([0, expect.stringContaining('\\x1b')]);
  expect(stdout).not.toMatch(/(?![\n\t])\p{Cc}/u);
});

test('kill -9 again and again changes nothing, and always leaves a model', async () => {
  const out = newOut();
  const moments: Moment[] = [
    ['checkpoint.safetensors$', 1],
    atEntropyStep(5),
    atEntropyStep(5),
    ['checkpoint.safetensors$', 5],
    ['.saved$', 3],
    ['config.json$', 2],
    atStep(26),
    ['model.safetensors$', 7],
  ];
  for (const pause of moments) {
    const { child, whenPaused } = start(['--out', out, '--resume'], { pause });
    expect((await whenPaused(() => child.kill('SIGKILL'))).code).toBeNull();
    if (pause !== moments[0]) (await loadModel(out)).dispose();
  }
  const { stdout, stderr } = await start(['--out', out, '--resume', '--json']).ended;
  expect(stderr).toContain('resuming after step 40');
  expect(JSON.parse(stdout)).toMatchObject({
    bitsPerByte: unbroken.bitsPerByte,
    steps: STEPS,
    sample: unbroken.sample,
  });
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
});

test.each([
  ['SIGINT', 130, atStep(7), 'step 7'],
  ['SIGTERM', 143, atEntropyStep(4), 'step 4 of the entropy model'],
] as const)('%s saves the very step and exits', async (signal, exitCode, pause, place) => {
  const out = newOut();
  const { child, whenPaused } = start(['--out', out], { pause });
  const { code, stderr } = await whenPaused(() => child.kill(signal));
  expect(stderr).toContain(`is saved at ${place}; run again with --resume`);
  expect(code).toBe(exitCode);
  await expectToResume(out);
});

test('Ctrl-C ends a wait for standard input, and a later run clears what kill -9 left there', async () => {
  const unfinished = () => readdirSync(cache).filter((name) => name.endsWith('.partial')).length;
  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    const { child, ended, until } = start(['--out', newOut()], { source: '-' });
    await until(() => unfinished() > 0);
    child.kill(signal);
    expect([(await ended).code, unfinished()]).toEqual(signal === 'SIGINT' ? [130, 0] : [null, 1]);
  }
  await train({ data, out: newOut(), overrides, steps: 1, sampleBytes: 0 });
  expect(unfinished()).toBe(0);
});

test('a second process is turned away, even with --overwrite, and the first is not disturbed', async () => {
  const out = newOut();
  const { child, whenPaused } = start(['--out', out], { pause: atStep(4) });
  const first = await whenPaused(async () => {
    const { code, stderr } = await start(['--out', out, '--overwrite']).ended;
    expect([code, stderr]).toEqual([1, expect.stringContaining(`is in use by process ${child.pid}`)]);
  });
  expect(first.code).toBe(0);
  expect(stateOf(out)).toEqual(stateOf(unbroken.out));
});

test('a checkpoint that does not fit on the disk leaves the one before it', async () => {
  const out = newOut();
  // Room for the entropy model's checkpoints, but not for the main model's, which have more moments.
  const blocks = Math.floor((0.9 * statSync(join(unbroken.out, 'checkpoint.safetensors')).size) / 512);
  const { code, stderr } = await start(['--out', out], {
    launcher: ['sh', '-c', `ulimit -f ${blocks}; exec "$@"`, 'sh'],
  }).ended;
  expect(stderr).toMatch(
    /error: Cannot write to .* the disk is full.* at step 12 of the entropy model is intact.*--resume.\n$/,
  );
  expect(code).toBe(1);
  (await loadModel(out)).dispose();
  await expectToResume(out);
});

describe.skipIf(!HAS_MPI && !process.env.CI)('under mpirun', () => {
  const launcher = mpirun(2);
  const overLoopback = [...launcher, ...'--mca pml ob1 --mca btl self,tcp --mca btl_tcp_if_include lo'.split(' ')];
  const accumulating = (steps: number) =>
    train({ data, out: newOut(), steps, overrides: { ...overrides, accumulation: 2 }, sampleBytes: 0 });

  async function expectSameWeights(out: string, expected: string) {
    const [actual, wanted] = [await loadModel(out), await loadModel(expected)];
    for (const parameter of wanted.parameters.list()) {
      const values = await actual.parameters.find(parameter.name).read();
      const gaps = (await parameter.read()).map((value, i) => Math.abs(value - values[i]));
      expect(Math.max(...gaps), parameter.name).toBeLessThan(1e-5);
    }
    expect(logOf(out).map(({ step, validBytes }) => [step, validBytes])).toEqual(
      logOf(expected).map(({ step, validBytes }) => [step, validBytes]),
    );
  }

  test('two ranks match one process with two accumulation steps, on rows with uneven valid bytes', async () => {
    const records = Array.from({ length: 90 }, (_, seed) => JSON.stringify({ text: madeUpText(20, seed) }));
    const source = scratch.file('short.jsonl', records.join('\n'));
    const out = newOut();
    const { code, stdout, stderr } = await start(['--out', out, '--steps', '20', '--json'], {
      launcher: overLoopback,
      source,
    }).ended;
    expect(code, stderr).toBe(0);
    const alone = await train({ data: source, out: newOut(), steps: 20, overrides: { ...overrides, accumulation: 2 } });
    expect(new Set(logOf(out).map(({ validBytes }) => validBytes)).size).toBeGreaterThan(1);
    expect(JSON.parse(stdout).bitsPerByte).toBeCloseTo(alone.bitsPerByte, 5);
    await expectSameWeights(out, alone.out);
  });

  test('a rank with a cache of its own leaves the --val file out too', async () => {
    const source = scratch.folder({ 'train.txt': text, 'valid.txt': madeUpText(500, 1) });
    const [val, out, caches] = [join(source, 'valid.txt'), newOut(), scratch.folder({})];
    const ownCache = `export ENTROPY_MOE_CACHE="${caches}/$OMPI_COMM_WORLD_RANK"; mkdir "$ENTROPY_MOE_CACHE"
      ln -s "${join(cache, '../native')}" "$ENTROPY_MOE_CACHE/native"; exec "$@"`;
    const { code, stderr } = await start(['--out', out, '--val', val, '--steps', '4'], {
      launcher: [...launcher, 'sh', '-c', ownCache, 'sh'],
      source,
    }).ended;
    expect(code, stderr).toBe(0);
    const alone = await train({ data, val, out: newOut(), steps: 4, overrides: { ...overrides, accumulation: 2 } });
    await expectSameWeights(out, alone.out);
  });

  test('a killed rank ends the job, a signal to one rank stops all, and the job resumes', async () => {
    const out = newOut();
    const args = ['--out', out, '--steps', '20', '--resume'];
    for (const [signal, step] of [
      ['SIGKILL', 5],
      ['SIGTERM', 11],
    ] as const) {
      const { child, whenPaused } = start(args, { launcher, pause: atStep(step) });
      const { code, stderr } = await whenPaused(() => {
        const ranks = readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').trim().split(' ');
        process.kill(Number(ranks[1]), signal);
      });
      expect(code).not.toBe(0);
      expect(logOf(out).length).toBeLessThanOrEqual(step + 1);
      if (signal === 'SIGTERM') expect(stderr).toContain(`is saved at step ${logOf(out).length};`);
    }
    expect((await start(args, { launcher }).ended).code).toBe(0);
    await expectSameWeights(out, (await accumulating(20)).out);
  });

  test('a checkpoint of three ranks resumes on two, and on one, with Muon and clipping', async () => {
    const settings = {
      optimizer: 'muon',
      clipNorm: 0.3,
      precision: 'float32',
      schedule: 'constant',
      warmupSteps: 0,
      hashNoise: 0,
      inputNoise: 0,
    };
    const sets = Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${value}`]);
    const out = newOut();
    const legs = [
      [mpirun(3), '4', '--set', 'accumulation=2'],
      [mpirun(2), '8'],
      [[], '12'],
    ] as const;
    for (const [launcher, steps, ...more] of legs) {
      const { code, stderr } = await start(['--out', out, '--resume', '--steps', steps, ...sets, ...more], { launcher })
        .ended;
      expect(code, stderr).toBe(0);
    }
    const alone = await train({
      data,
      out: newOut(),
      steps: 12,
      overrides: { ...overrides, ...settings, accumulation: 6 },
    });
    expect(logOf(out)[0].gradientNorm).toBeGreaterThan(0.3);
    await expectSameWeights(out, alone.out);
  });

  test('ranks train a part of a model, with the frozen table dealt out', async () => {
    const out = newOut();
    const args = [
      '--out',
      out,
      '--init',
      unbroken.out,
      '--train-only',
      'routers,experts:1',
      '--recompute',
      '--steps',
      '6',
    ];
    const { code, stderr } = await start(args, { launcher }).ended;
    expect(code, stderr).toBe(0);
    const same = { ...overrides, trainOnly: 'routers,experts:1', accumulation: 2 };
    await expectSameWeights(
      out,
      (await train({ data, out: newOut(), init: unbroken.out, steps: 6, overrides: same })).out,
    );
  });

  test('a Slurm step whose tasks cannot see each other is refused', async () => {
    const { code, stderr } = await start(['--out', newOut()], { launcher: ['env', 'SLURM_STEP_NUM_TASKS=2'] }).ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/started 2 ranks, but Open MPI sees 1.*srun --mpi=pmix/)]);
  });

  test('a refusal on rank 0 ends the job', async () => {
    const { code, stderr } = await start(['--out', unbroken.out], { launcher }).ended;
    expect([code, stderr.match(/already holds a run/g)?.length]).toEqual([1, 1]);
  });
});
