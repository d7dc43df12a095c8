// The folder of files that runs share. Any of them may be deleted at any time: a run keeps open what it uses.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '@entropy-moe/core';
import { cacheFolder, makeFolder } from '@entropy-moe/core/node';
import { ownerOf } from '@entropy-moe/tensor-files/node';
import type { z } from 'zod';

const DEFAULT_LIMIT_GB = 20;
const HOUR_MS = 3_600_000;

const corpusCache = (): string => cacheFolder('corpora-v1');

/** Runs something that writes to the cache, and gives its failure a remedy. */
export function inCache<T>(write: () => T): T {
  try {
    return write();
  } catch (error) {
    const remedy = 'Free some space, or set ENTROPY_MOE_CACHE to another folder.';
    throw new InputError(`Cannot write to the cache in ${corpusCache()}: ${messageOf(error)}. ${remedy}`);
  }
}

export function cachePath(name: string): string {
  inCache(() => makeFolder(corpusCache()));
  return join(corpusCache(), name);
}

/** Where to note a result that follows from `inputs`, which must survive JSON. */
export function notePath(inputs: unknown[]): string {
  return cachePath(`${createHash('sha256').update(JSON.stringify(inputs)).digest('hex')}.json`);
}

/** Undefined if the note is missing or damaged. */
export function readNote<Value>(path: string, schema: z.ZodType<Value>): Value | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeNote<Value>(path: string, value: Value): Value {
  inCache(() => writeFileSync(path, JSON.stringify(value)));
  return value;
}

/** Writes all the bytes, at `position` or else at the file's own. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}

function limitBytes(): number {
  const limit = Number(process.env.ENTROPY_MOE_CACHE_GB || DEFAULT_LIMIT_GB);
  if (limit >= 0) return limit * 1e9;
  throw new InputError('ENTROPY_MOE_CACHE_GB must be a number of gigabytes, such as 20.');
}

/**
 * Removes what killed processes left unfinished, then the least recently used files beyond the size limit.
 * Files whose names start with one of `spare` stay.
 */
export function trimCache(spare: string[]): void {
  const folder = cachePath('');
  const files = readdirSync(folder).flatMap((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    // Entropy files have holes, so their length overstates them.
    return stats?.isFile() ? [{ name, used: stats.mtimeMs, bytes: stats.blocks * 512 }] : [];
  });
  let room = limitBytes();
  for (const { name, used, bytes } of files.sort((a, b) => b.used - a.used)) {
    const owner = ownerOf(name)?.state;
    const abandoned = owner === 'dead' || (owner === 'elsewhere' && Date.now() - used > HOUR_MS);
    const needed = owner ? !abandoned : spare.some((start) => name.startsWith(start));
    if (needed || (!owner && bytes <= room)) room -= bytes;
    else rmSync(join(folder, name), { force: true });
  }
}
