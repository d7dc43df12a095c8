import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { launchedRanks } from '../src/node/ranks/launcher.js';

const STEP = { SLURM_NTASKS: '4', SLURM_STEP_NUM_TASKS: '4', PMI_SIZE: '4' };
const PTY = { ...STEP, SLURM_PTY_PORT: '40000' };

test.each([
  ['a plain shell', {}, 1],
  ['a batch script', { SLURM_NTASKS: '4' }, 1],
  ['srun', STEP, 4],
  ['a shell under srun --pty that is out of sight', PTY, 1],
  ['mpirun in that shell', { ...PTY, OMPI_COMM_WORLD_SIZE: '2' }, 2],
  ['srun in that shell', { ...PTY, SLURM_TASK_PID: String(process.pid) }, 4],
])('the ranks under %s', (_, env, ranks) => {
  expect(launchedRanks(env)).toBe(ranks);
});

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

test.skipIf(!hasScript).each([
  ['a shell on a terminal', 'script', ['-qec', 'echo $$; read line', '/dev/null'], 1],
  ['a wrapper such as npx', 'sh', ['-c', 'echo $$; read line'], 4],
])("when Slurm's task is %s (needs util-linux's script)", async (_, program, args, ranks) => {
  const task = spawn(program, args);
  onTestFinished(() => void task.stdin.end('\n'));
  const [pid] = await once(task.stdout, 'data');
  expect(launchedRanks({ ...PTY, SLURM_TASK_PID: String(pid).trim() })).toBe(ranks);
});
