import { stat } from 'node:fs/promises';
import { InputError, messageOf } from '@entropy-moe/core';
import { tableFromIPC } from '@uwdata/flechette';
import type { ByteSource } from './bytes.js';
import { columnFor, printable } from './fields.js';
import { LIMITS, tooLarge } from './limits.js';
import type { PlacedRecord } from './options.js';

const END_OF_STREAM = 'ffffffff00000000';

async function loadWhole({ name, chunks, seekablePath }: ByteSource): Promise<Buffer> {
  const refusal = tooLarge(name, 'the Arrow file', LIMITS.arrowFile, 'Save it in shards or as Parquet.');
  if (seekablePath && (await stat(seekablePath)).size > LIMITS.arrowFile) throw refusal;
  const parts: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > LIMITS.arrowFile) throw refusal;
    parts.push(chunk);
  }
  return Buffer.concat(parts);
}

/** The rows of an Arrow IPC stream or file; with `textField`, only the column that holds it. */
export async function* readArrow(source: ByteSource, textField?: string): AsyncGenerator<PlacedRecord[]> {
  const { name } = source;
  const bytes = await loadWhole(source);
  try {
    const tail = bytes.subarray(-8);
    if (tail.toString('hex') !== END_OF_STREAM && !tail.includes('ARROW1')) throw new Error('its end mark is missing');
    const whole = tableFromIPC(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length));
    const table = textField === undefined ? whole : whole.select([columnFor(whole.names as string[], textField, name)]);
    let row = 0;
    for (const value of table) yield [{ value, place: `${name}, row ${++row}` }];
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: the Arrow file cannot be read (${printable(messageOf(error))}). Write it again without compression, or as Parquet.`,
    );
  }
}
