// The files that `eval` writes, and what they must not replace.
import { createReadStream, existsSync } from 'node:fs';
import { type FileHandle, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { InputError, messageOf } from '@entropy-moe/core';
import { findSameFile, pathWithin } from '@entropy-moe/core/node';
import type { Reliability } from '@entropy-moe/eval';
import { jsonLine } from '../byte-output.js';
import { send } from '../output.js';

export type WriteRow = (record: object) => Promise<void>;

const BUFFER_LENGTH = 2 ** 16;
const STANDARD_INPUT = 0;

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

export async function writePlot(path: string, scores: Reliability): Promise<void> {
  const { reliabilityPlot } = await import('@entropy-moe/experiment');
  await writeFile(path, reliabilityPlot(scores)).catch((error: unknown) => {
    throw new InputError(`Cannot write ${path}: ${messageOf(error)}.`);
  });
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

/** Throws unless the flags name different files, none of which is among `inputs`. There, - is standard input. */
export async function checkOutputs(
  { perDocument, rowsOut, plot }: { perDocument?: string; rowsOut?: string; plot?: string },
  inputs: string[],
): Promise<void> {
  await checkReplaceable(perDocument);
  if (plot !== undefined && (!/\.svg$/i.test(plot) || !existsSync(dirname(plot))))
    throw new InputError(`--plot ${plot}: name a file that ends in .svg, in a folder that exists.`);
  const scores = perDocument === '-' ? undefined : perDocument;
  const files = inputs.map((input) => (input === '-' ? STANDARD_INPUT : input));
  const outputs = Object.entries({ '--per-document': scores, '--rows-out': rowsOut, '--plot': plot }).flatMap(
    ([flag, path]) => (path === undefined ? [] : [{ flag, path }]),
  );
  for (const [i, { flag, path }] of outputs.entries()) {
    const same = outputs.slice(0, i).find((other) => pathWithin(path, other.path)?.length === 0);
    if (same) throw new InputError(`${same.flag} and ${flag} both name ${same.path}. Give each a file of its own.`);
    const input = findSameFile(files, [path]);
    if (input === undefined) continue;
    const how = input === STANDARD_INPUT ? 'on standard input' : `as ${input}`;
    throw new InputError(`${flag} would replace ${path}, which this command reads ${how}. Name another file.`);
  }
}
