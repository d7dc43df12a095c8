import { fileURLToPath } from 'node:url';
import { assert, expect } from 'vitest';
import { type DocumentStream, type ReadOptions, readDocuments } from '../src/index.js';

type Result = Pick<DocumentStream, 'stats' | 'binaryFiles' | 'notes'> & { documents: string[] };

/** The whole documents of a source, in hexadecimal if they are raw. Checks how they are cut into pieces. */
export async function read(source: string, options?: ReadOptions): Promise<Result> {
  const stream = readDocuments([source], options);
  const documents: string[] = [];
  let open: Uint8Array[] = [];
  for await (const { bytes, first, last } of stream) {
    assert(first === (open.length === 0) && bytes.length > 0 && bytes.length <= 2 ** 18, 'a piece is cut wrongly');
    open.push(bytes);
    if (!last) continue;
    documents.push(Buffer.concat(open).toString(options?.raw ? 'hex' : 'utf8'));
    open = [];
  }
  expect(open).toEqual([]);
  return { documents, ...stream };
}

export const texts = async (source: string, options?: ReadOptions): Promise<string[]> =>
  (await read(source, options)).documents;

export const fixture = (name: string): string => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

export const PNG = Buffer.from('89504e47', 'hex');
