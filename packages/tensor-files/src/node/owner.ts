// Lock files and unfinished cache files carry their owner in their name, so that what a killed process left is known.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

/** Equal for processes that mean the same thing by a process id. Containers and reboots count as other machines. */
function machine(): string {
  const boot = orEmpty(() => readFileSync('/proc/sys/kernel/random/boot_id', 'utf8'));
  const container = orEmpty(() => readlinkSync('/proc/self/ns/pid'));
  return createHash('sha256').update([hostname(), boot, container].join()).digest('hex').slice(0, 12);
}

/** What Linux knows about a process. Elsewhere there is no state, and the start time is 0. */
function statusOf(pid: number): { state?: string; started: string } {
  // Under Wine the file may exist too, but it is that of a Linux process with the same number.
  const stat = process.platform === 'linux' ? orEmpty(() => readFileSync(`/proc/${pid}/stat`, 'utf8')) : '';
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return { state: fields[0], started: fields[19] ?? '0' };
}

/** @internal A new part of a file name that stands for this process. */
export function ownerTag(): string {
  return [machine(), process.pid, statusOf(process.pid).started, randomBytes(4).toString('hex')].join('-');
}

/** @internal Who made the file of this name. Whether a process on another machine is alive cannot be seen from here. */
export function ownerOf(name: string): { pid: number; state: 'alive' | 'dead' | 'elsewhere' } | undefined {
  const [, place, id, started] = /([0-9a-f]{12})-(\d+)-(\d+)-[0-9a-f]{8}/.exec(name) ?? [];
  if (!place) return undefined;
  const pid = Number(id);
  if (place !== machine()) return { pid, state: 'elsewhere' };
  try {
    process.kill(pid, 0);
  } catch (error) {
    return { pid, state: (error as NodeJS.ErrnoException).code === 'EPERM' ? 'alive' : 'dead' };
  }
  const status = statusOf(pid);
  // A zombie has ended, and a different start time means that the id has gone to another process.
  return { pid, state: status.state !== 'Z' && status.started === started ? 'alive' : 'dead' };
}
