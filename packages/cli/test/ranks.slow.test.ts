import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { describe, expect, test } from 'vitest';
import { HAS_MPI, mpirun } from '../../../tooling/testing/mpi.js';
import { logOf, madeUpText } from '../../../tooling/testing/training.js';
import { atStep, cache, data, newOut, overrides, scratch, start, text, unbroken } from './train-process.js';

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
