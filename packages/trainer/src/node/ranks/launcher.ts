// Finds out whether a launcher started this process, and takes this rank's share of the machine.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { availableParallelism, hostname } from 'node:os';
import { InputError } from '@entropy-moe/core';
import { cpuQuota } from '@entropy-moe/core/node';
import { type ProcessGroup, sumOver } from '../../optimize/group.js';
import { type MpiWorld, startMpi } from './mpi.js';

/**
 * Whether this is a command typed into `srun --pty bash`, where the step's other tasks will never run it. A step
 * started from that shell inherits SLURM_PTY_PORT too, but its tasks have no terminal.
 */
function inInteractiveStep({ SLURM_PTY_PORT, SLURM_TASK_PID }: NodeJS.ProcessEnv): boolean {
  if (!SLURM_PTY_PORT || Number(SLURM_TASK_PID) === process.pid) return false;
  try {
    return readlinkSync(`/proc/${SLURM_TASK_PID}/fd/0`).startsWith('/dev/pts/');
  } catch {
    // A task that was started for this command would be in sight; a shell may have ended or be outside a container.
    return true;
  }
}

/** How many ranks the launcher has started; 1 without one. A Slurm batch script is no launcher, but its `srun` is. */
export function launchedRanks(env = process.env): number {
  const ofStep = inInteractiveStep(env) ? undefined : (env.SLURM_STEP_NUM_TASKS ?? env.PMI_SIZE);
  return Number(env.OMPI_COMM_WORLD_SIZE ?? ofStep ?? 1);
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
