import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf } from '../errors.js';

const FULL = ['the disk is full or a size limit is reached', 'Make room'];
const FORBIDDEN = ['permission is denied', 'Allow writing there or choose another place'];
const FAILURES: Record<string, string[]> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: FULL,
  EACCES: FORBIDDEN,
  EPERM: FORBIDDEN,
  EROFS: ['the disk is read-only', 'Choose another place'],
};

/** @internal Why a write failed, and what the user can do. Neither ends in a full stop. */
export function explainWriteFailure(error: unknown): { cause: string; remedy: string } {
  const code = (error as NodeJS.ErrnoException | undefined)?.code ?? '';
  if (!(code in FAILURES)) return { cause: messageOf(error).replace(/\.$/, ''), remedy: 'Mend that' };
  const [cause, remedy] = FAILURES[code];
  return { cause: `${cause} (${code})`, remedy };
}

/** @internal What to throw when writing to `place` has failed. Only a system's error is put into other words. */
export function writeFailure(place: string, error: unknown): unknown {
  if (!(error instanceof Error && 'syscall' in error)) return error;
  const { cause, remedy } = explainWriteFailure(error);
  return new InputError(`Cannot write to ${place}: ${cause}. ${remedy}, then try again.`, { cause: error });
}

/**
 * @internal Makes a folder with its parents, and lists those that are new, outermost first. Node's recursive `mkdir` never
 * returns where a parent takes no folders, as in /proc.
 */
export function makeFolder(folder: string): string[] {
  const path = resolve(folder);
  if (existsSync(path) || dirname(path) === path) return [];
  const parents = makeFolder(dirname(path));
  try {
    mkdirSync(path);
    return [...parents, path];
  } catch (error) {
    if (existsSync(path)) return parents;
    const { cause } = explainWriteFailure(error);
    throw new InputError(`Cannot make the folder ${path}: ${cause}. Choose another place.`, { cause: error });
  }
}
