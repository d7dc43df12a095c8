import { InputError, messageOf } from '@entropy-moe/core';
import { printable } from '../common/fields.js';

/** Sound data that its unpacker cannot read. The message says what the data has. */
export class UnsupportedError extends Error {}

/** `error` itself if it is already meant for the user. */
export function damaged(name: string, kind: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof UnsupportedError) {
    return new InputError(
      `${name}: the ${kind} data has ${error.message}, which is not supported. Unpack it first, or pipe it in.`,
    );
  }
  return new InputError(
    `${name}: the ${kind} data is cut short or damaged (${printable(messageOf(error))}). Download or compress it again.`,
  );
}
