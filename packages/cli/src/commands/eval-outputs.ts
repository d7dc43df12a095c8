// The files that `eval` writes, and what they must not replace.
import { type BigIntStats, createReadStream, existsSync, fstatSync } from 'node:fs';
import { type FileHandle, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { InputError, messageOf } from '@entropy-moe/core';
import { jsonLine } from '../byte-output.js';
import { send } from '../output.js';

export type WriteRow = (record: object) => Promise<void>;

const BUFFER_LENGTH = 2 ** 16;

/** Writes under another name, so that a failure leaves an earlier file of scores as it was. */
export async function withRowsIn<Result>(path: string, work: (write: WriteRow) => Promise<Result>): Promise<Result> {
  if (path === '-') return work((record) => send(jsonLine(record)));
  const fail = (error: unknown): never => {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}.`);
  };
  const partial = join(dirname(path), `.${basename(path)}.${process.pid}`);
  const file: FileHandle = await open(partial, 'w').catch(fail);
  let lines = '';
  async function flush(): Promise<void> {
    await file.appendFile(lines).catch(fail);
    lines = '';
  }
  try {
    const result = await work(async (record) => {
      lines += jsonLine(record);
      if (lines.length > BUFFER_LENGTH) await flush();
    });
    await flush();
    await file.close();
    await rename(partial, path).catch(fail);
    return result;
  } finally {
    await file.close();
    await rm(partial, { force: true });
  }
}

/** `--per-document notes.jsonl` is an easy slip for a file of data, so only earlier scores are replaced. */
async function checkReplaceable(path?: string): Promise<void> {
  if (path === undefined || path === '-' || !existsSync(path)) return;
  if ((await stat(path)).isFile()) {
    const start = await text(createReadStream(path, { end: BUFFER_LENGTH }));
    if (start === '' || /^\{"source":.*"place":.*"bitsPerByte":/.test(start)) return;
  }
  throw new InputError(
    `--per-document would replace ${path}, which is not a file of scores. Name a new file, or - for standard output.`,
  );
}

/** The same for every name of a file, links included, even before it exists. */
async function identityOf(path: string): Promise<string> {
  const entry: BigIntStats | undefined =
    path === '-' ? fstatSync(0, { bigint: true }) : await stat(path, { bigint: true }).catch(() => undefined);
  // Some file systems have no inodes, and give 0 for all.
  if (entry?.ino) return `${entry.dev}:${entry.ino}`;
  const inRealFolder = async (): Promise<string> => join(await realpath(dirname(path)), basename(path));
  return realpath(path)
    .catch(inRealFolder)
    .catch(() => resolve(path));
}

/** Throws unless the files of the two flags are different ones, and neither is among `inputs`, where - is standard input. */
export async function checkOutputs(
  { perDocument, rowsOut }: { perDocument?: string; rowsOut?: string },
  inputs: string[],
): Promise<void> {
  await checkReplaceable(perDocument);
  const outputs = Object.entries({ '--rows-out': rowsOut, '--per-document': perDocument });
  const taken = new Map<string, string>();
  for (const input of inputs) {
    taken.set(await identityOf(input), `reads${input === '-' ? ' on standard input' : ` as ${input}`}`);
  }
  for (const [flag, path] of outputs) {
    if (path === undefined || path === '-') continue;
    const identity = await identityOf(path);
    const use = taken.get(identity);
    if (use) throw new InputError(`${flag} would replace ${path}, which this command ${use}. Name another file.`);
    taken.set(identity, `writes for ${flag}`);
  }
}
