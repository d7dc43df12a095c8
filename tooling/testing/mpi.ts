import { spawnSync } from 'node:child_process';

export const HAS_MPI: boolean =
  process.platform === 'linux' &&
  /Open MPI/.test(spawnSync('mpirun', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** The words that start so many ranks on a machine of any size. */
export const mpirun = (ranks: number): string[] =>
  `mpirun -n ${ranks} --allow-run-as-root --oversubscribe --mca mpi_yield_when_idle 1`.split(' ');
