// Finds out whether a launcher started this process, and takes this rank's share of the machine.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { InputError } from '@entropy-moe/core';
import { cpuQuota } from '@entropy-moe/core/node';
import { type ProcessGroup, sumOver } from '../group.js';
import { type MpiWorld, startMpi } from './mpi.js';

/** How many ranks the launcher has started; 1 without one. A Slurm batch script is no launcher, but its `srun` is. */
function launchedRanks(): number {
  const { OMPI_COMM_WORLD_SIZE, SLURM_STEP_NUM_TASKS, PMI_SIZE } = process.env;
  return Number(OMPI_COMM_WORLD_SIZE ?? SLURM_STEP_NUM_TASKS ?? PMI_SIZE ?? 1);
}

/** The ranks, this one included, that give the same description. */
function ranksSharing(group: ProcessGroup, ...description: unknown[]): number[] {
  const own = createHash('sha256').update(JSON.stringify(description)).digest().readUIntLE(0, 6);
  const all = sumOver(
    group,
    Array.from({ length: group.size }, (_, rank) => (rank === group.rank ? own : 0)),
  );
  return all.flatMap((value, rank) => (value === own ? [rank] : []));
}

function allowedCores(): string | undefined {
  const status = '/proc/self/status';
  return existsSync(status) ? /^Cpus_allowed_list:.*/m.exec(readFileSync(status, 'utf8'))?.[0] : undefined;
}

/** A launcher may already have bound each rank to cores or devices. Only ranks that were given the same ones divide them. */
function takeShare(group: ProcessGroup): void {
  const { env } = process;
  const sharingCores = ranksSharing(group, hostname(), allowedCores()).length;
  const cores = Math.min(availableParallelism() / sharingCores, cpuQuota() / ranksSharing(group, hostname()).length);
  env.ENTROPY_MOE_THREADS ||= String(Math.max(1, Math.floor(cores)));
  const place = ranksSharing(group, hostname(), env.CUDA_VISIBLE_DEVICES).indexOf(group.rank);
  const devices = env.CUDA_VISIBLE_DEVICES?.split(',');
  env.CUDA_VISIBLE_DEVICES = devices ? devices[place % devices.length] : String(place);
}

/**
 * Under `mpirun` or `srun` with several ranks, starts MPI and gives this rank its share of the cores and one device.
 * Otherwise it loads nothing and returns undefined. Call it once, before the backend starts.
 */
export async function joinLaunchedJob(): Promise<MpiWorld | undefined> {
  const expected = launchedRanks();
  if (!(expected > 1)) return undefined;
  const world = await startMpi();
  if (world.size !== expected) {
    const remedy = "Use Open MPI's own mpirun, or srun --mpi=pmix.";
    throw new InputError(`The launcher started ${expected} ranks, but Open MPI sees ${world.size}. ${remedy}`);
  }
  takeShare(world);
  return world;
}
