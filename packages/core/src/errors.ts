/**
 * A problem that the user can mend: bad input, a missing tool, a limit reached.
 * The message names the place, the cause and the remedy, so commands print it without a stack trace.
 */
export class InputError extends Error {
  override name = 'InputError';
}

/** @internal The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
