import { InputError, messageOf } from '@entropy-moe/core';
import { CommanderError } from 'commander';
import { createProgram } from './commands/program.js';
import { printable } from './output.js';
import { guardStandardStreams } from './standard-streams.js';

export { createProgram };

/** Runs the command line. A failure is reported on standard error and sets `process.exitCode`. */
export async function main(args: string[]): Promise<void> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode;
      return;
    }
    process.exitCode = 1;
    if (process.env.ENTROPY_MOE_DEBUG) console.error(error);
    // System errors, such as a full disk, already name the file and the cause.
    const expected = error instanceof InputError || (error instanceof Error && 'syscall' in error);
    const hint = expected ? '' : '\nThis may be a bug. Set ENTROPY_MOE_DEBUG=1 to see where it happened.';
    console.error(`error: ${printable(messageOf(error))}${hint}`);
  }
}

/** @internal Makes this process the command. */
export function runAsCommand(): Promise<void> {
  guardStandardStreams();
  return main(process.argv.slice(2));
}
