import { homedir } from 'node:os';
import { join, resolve } from 'node:path';

/** @internal A path in the user's cache folder for entropy-moe, or in `ENTROPY_MOE_CACHE` if that is set. Nothing is created. */
export function cacheFolder(name: string): string {
  const { ENTROPY_MOE_CACHE, XDG_CACHE_HOME } = process.env;
  if (ENTROPY_MOE_CACHE) return resolve(ENTROPY_MOE_CACHE, name);
  const base = XDG_CACHE_HOME || join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return resolve(base, 'entropy-moe', name);
}
