// The one text that `generate` and `score` work on: from a flag, an argument, a file or a pipe.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { InputError, messageOf, type Text } from '@entropy-moe/core';
import { Option } from 'commander';
import { note, withCommas } from './output.js';

const MAX_BYTES = 16e6;
/** A pipe that was only inherited looks just like one with a slow writer, so the wait for a first byte has an end. */
const PATIENCE_SECONDS = 5;

export const fileOption = (): Option => new Option('--file <path>', 'read the text from a file; - is standard input');

async function readAll(stream: Readable, place: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of stream) {
      length += chunk.length;
      if (length > MAX_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new InputError(`Cannot read ${place}: ${messageOf(error)}.`);
  }
  if (length <= MAX_BYTES) return Buffer.concat(chunks);
  throw new InputError(
    `${place} holds over ${withCommas(MAX_BYTES)} bytes. Give a part of it, or measure it with eval.`,
  );
}

const readPath = (path: string): Promise<Uint8Array> =>
  path === '-' ? readAll(process.stdin, 'standard input') : readAll(createReadStream(path), path);

/** Standard input, unless it is a terminal, empty or idle. */
async function readIfPiped(): Promise<Uint8Array | undefined> {
  const { stdin } = process;
  if (stdin.isTTY) return undefined;
  let idle = false;
  const timer = setTimeout(() => {
    idle = true;
    stdin.destroy();
  }, 1000 * PATIENCE_SECONDS);
  stdin.once('data', () => clearTimeout(timer)).pause();
  try {
    const bytes = await readPath('-');
    return bytes.length > 0 ? bytes : undefined;
  } catch (error) {
    if (!idle) throw error;
    note(`warning: standard input sent nothing for ${PATIENCE_SECONDS} s, and is ignored. Pass - to wait for it.`);
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

export interface TextSources {
  /** The name of the command's flag for a literal text, and its value. */
  flag: string;
  literal?: string;
  /** A file if there is one of that name, standard input if it is `-`, and otherwise the text itself. */
  argument?: string;
  file?: string;
}

/** The text from the source that was given, or else from a pipe. Files and pipes are taken byte for byte. */
export async function readTextInput({ flag, literal, argument, file }: TextSources): Promise<Text | undefined> {
  if ([literal, argument, file].filter((source) => source !== undefined).length > 1) {
    throw new InputError(`Give the text once: as an argument, with ${flag} or with --file. Quote a text with spaces.`);
  }
  if (file !== undefined) return readPath(file);
  if (argument === undefined) return literal ?? readIfPiped();
  if (argument === '-') return readPath(argument);
  // After `statSync` on a pipe such as `<(…)`, Node stops following links when it resolves modules.
  const entry = await stat(argument).catch(() => undefined);
  if (!entry || entry.isDirectory()) return argument;
  note(`reading the file ${argument} (${flag} takes a text as it is)`);
  return readPath(argument);
}
