// Each claimant writes a file of its own and then looks for those of others, so no two can both believe they won.
import { existsSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { threadId } from 'node:worker_threads';
import { InputError, refuseUnknownOptions } from '@entropy-moe/core';
import { makeFolder, writeFailure } from '@entropy-moe/core/node';
import { keepFresh } from './heartbeat.js';
import { ownerOf, ownerTag } from './owner.js';

const PREFIX = '.lock-';
const SUFFIX = `-${threadId}`;
/** A lock from another machine is taken over once its heartbeat has stood still for this long. */
const SILENCE_MS = 60_000;
/** Far more than clocks differ by. */
const LONG_DEAD_MS = 600_000;
const ATTEMPTS = 4;

/** How to wait for a folder's lock. */
export interface LockOptions {
  signal?: AbortSignal;
  onWait?(seconds: number): void;
}

const holderOf = (name: string): ReturnType<typeof ownerOf> => (name.startsWith(PREFIX) ? ownerOf(name) : undefined);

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
    const path = resolve(folder, name);
    const owner = path === own ? undefined : holderOf(name);
    if (!owner) continue;
    if (owner.state === 'alive') return `process ${owner.pid}`;
    if (owner.state === 'elsewhere' && (await isBeating(path, options))) return 'a process on another machine';
    rmSync(path, { force: true });
  }
  return undefined;
}

/** @internal Whether this thread holds the lock of a folder. */
export function holdsLock(folder: string): boolean {
  try {
    return readdirSync(folder)
      .filter((name) => name.endsWith(SUFFIX))
      .map(holderOf)
      .some((holder) => holder?.state === 'alive' && holder.pid === process.pid);
  } catch {
    return false;
  }
}

function removeIfEmpty(folders: string[]): void {
  try {
    for (const folder of folders.toReversed()) rmdirSync(folder);
  } catch {
    // It holds something, and so do those around it.
  }
}

/** The sole right to write to a folder. */
export class FolderLock {
  private readonly path: string;
  private readonly stopHeartbeat: () => void;
  /** The folders that were made for this lock. */
  private made: string[] = [];

  private constructor(private readonly folder: string) {
    this.path = resolve(folder, PREFIX + ownerTag() + SUFFIX);
    writeFileSync(this.path, '');
    this.stopHeartbeat = keepFresh(this.path);
  }

  /** A folder that does not exist is made, and goes again with the lock if it has stayed empty. */
  static async acquire(folder: string, options: LockOptions = {}): Promise<FolderLock> {
    refuseUnknownOptions(options, ['signal', 'onWait'], 'FolderLock.acquire');
    const made = makeFolder(folder);
    try {
      const lock = await FolderLock.contend(folder, options);
      lock.made = made;
      return lock;
    } catch (error) {
      removeIfEmpty(made);
      throw writeFailure(folder, error);
    }
  }

  private static async contend(folder: string, options: LockOptions): Promise<FolderLock> {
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
    this.stopHeartbeat();
    rmSync(this.path, { force: true });
    removeIfEmpty(this.made);
  }
}
