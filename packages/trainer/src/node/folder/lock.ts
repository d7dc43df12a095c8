// Each claimant writes a file of its own and then looks for those of others, so no two can both believe they won.
import { existsSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { ownerOf, ownerTag } from '../files/owner.js';

const PREFIX = '.lock-';
const HEARTBEAT_MS = 2000;
/** A lock from another machine is taken over once its heartbeat has stood still for this long. */
const SILENCE_MS = 60_000;
/** Far more than clocks differ by. */
const LONG_DEAD_MS = 600_000;
const ATTEMPTS = 4;

export interface LockOptions {
  signal?: AbortSignal;
  onWait?(seconds: number): void;
}

async function isBeating(path: string, { signal, onWait }: LockOptions): Promise<boolean> {
  const beat = (): number | undefined => statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const first = beat();
  if (first === undefined || Date.now() - first > LONG_DEAD_MS) return false;
  onWait?.(SILENCE_MS / 1000);
  for (let waited = 0; waited < SILENCE_MS && beat() === first; waited += 250) await sleep(250, undefined, { signal });
  return (beat() ?? first) !== first;
}

/** Clears away dead locks, and describes a live one if there is one. */
async function findRival(folder: string, own: string, options: LockOptions): Promise<string | undefined> {
  for (const name of readdirSync(folder)) {
    const path = join(folder, name);
    const owner = name.startsWith(PREFIX) && path !== own ? ownerOf(name) : undefined;
    if (!owner) continue;
    if (owner.state === 'alive') return `process ${owner.pid}`;
    if (owner.state === 'elsewhere' && (await isBeating(path, options))) return 'a process on another machine';
    rmSync(path, { force: true });
  }
  return undefined;
}

/** The sole right to write to a folder. */
export class FolderLock {
  private readonly path: string;
  private readonly heartbeat: NodeJS.Timeout;

  private constructor(private readonly folder: string) {
    this.path = join(folder, PREFIX + ownerTag());
    writeFileSync(this.path, '');
    this.heartbeat = setInterval(() => {
      try {
        utimesSync(this.path, new Date(), new Date());
      } catch {
        // `check` reports a lost lock.
      }
    }, HEARTBEAT_MS).unref();
  }

  static async acquire(folder: string, options: LockOptions = {}): Promise<FolderLock> {
    refuseUnknownOptions(options, ['signal', 'onWait'], 'FolderLock.acquire');
    for (let attempt = 1; ; attempt++) {
      const lock = new FolderLock(folder);
      const rival = await findRival(folder, lock.path, options).catch((error: unknown) => {
        lock.release();
        throw error;
      });
      if (!rival) return lock;
      lock.release();
      if (attempt === ATTEMPTS) {
        throw new InputError(`${folder} is in use by ${rival}. Wait for it, stop it, or choose another --out.`);
      }
      // Two that start together both step back, and one of them returns first.
      await sleep(20 + 100 * Math.random());
    }
  }

  /** Call it before each write: a process that stood still for too long may have been replaced. */
  check(): void {
    if (existsSync(this.path)) return;
    throw new InputError(
      `${this.folder} was removed, or taken over by another process. This one writes no more to it.`,
    );
  }

  release(): void {
    clearInterval(this.heartbeat);
    rmSync(this.path, { force: true });
  }
}
