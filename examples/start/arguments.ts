import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { useBackend } from '@entropy-moe/backends';
import { createProgram } from '@entropy-moe/cli';
import { writeSpeeches } from './speeches.js';

/** runs/NAME, runs/NAME-2 and so on: the first that is free, or with `reuse` the last that is not. */
function runFolder(name: string, reuse: boolean): string {
  const numbered = (number: number): string => join('runs', number === 1 ? name : `${name}-${number}`);
  let free = 1;
  while (existsSync(numbered(free))) free++;
  return numbered(reuse ? Math.max(1, free - 1) : free);
}

const nameOf = (data: string): string => /[\p{L}\p{N}][\p{L}\p{N}_-]*/u.exec(basename(resolve(data)))?.[0] ?? 'run';

const nativeStarts = (): Promise<boolean> => useBackend('native').then(Boolean, () => false);

/** With set-up, about three minutes. */
const MINUTES_ON_WASM = '2.5';

/**
 * Completes the arguments of `entropy-moe train` with the speeches if they name no data, and with a folder. Where the
 * run will be on `wasm`, which is slower, it also gets a time limit.
 */
export async function completeArguments(args: string[], hasNative = nativeStarts): Promise<string[]> {
  const train = createProgram().commands.find((command) => command.name() === 'train');
  if (!train) throw new Error('The command line has no train command');
  let data: string[];
  try {
    const { operands, unknown } = train.configureOutput({ writeErr: () => {} }).parseOptions(args);
    if (unknown.length > 0) return args;
    data = operands;
  } catch {
    // The real run meets the same mistake, and reports it.
    return args;
  }

  const options = train.opts();
  const { out, val, resume, overwrite, backend, router, init, set = {} } = options;
  const name = data.length > 0 ? nameOf(data[0]) : 'speeches';
  const added = out === undefined ? ['--out', runFolder(name, resume || overwrite)] : [];
  const saysHowLong =
    ['steps', 'minutes', 'resume', 'config', 'preset'].some((flag) => options[flag] !== undefined) ||
    ['steps', 'schedule', 'decayFraction'].some((key) => key in set);
  const isTimed = !saysHowLong && (backend === 'wasm' || (backend === 'auto' && !(await hasNative())));
  if (isTimed) added.push('--minutes', MINUTES_ON_WASM);
  if (data.length > 0) return [...added, ...args];
  // The speeches are there to show experts, which a time limit would leave out.
  if (isTimed && !(router || init || 'moe.router' in set)) added.push('--router', 'entropy');
  const { training, heldOut } = writeSpeeches(fileURLToPath(new URL('../../.cache/speeches', import.meta.url)));
  return [training, ...(val === undefined ? ['--val', heldOut] : []), ...added, ...args];
}
