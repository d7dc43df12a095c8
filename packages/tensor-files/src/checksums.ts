// A CRC-32 for each block of each tensor, kept in the safetensors metadata, which other readers pass over. Blocks are
// small so that a few rows of a table on disk can be checked without reading the table.
import { InputError } from '@entropy-moe/core';
import crc32 from 'crc-32';
import * as z from 'zod/mini';
import type { StoredFile } from './files.js';

export const CHECKSUMS_KEY = 'entropy_moe_checksums';

const VERSION = 1;
const BLOCK_BYTES = 65_536;
const DIGITS = 8;

const REMEDY = 'The file is damaged: use another copy.';

type Texts = Record<string, string>;

const inHex = (crc: number): string => (crc >>> 0).toString(16).padStart(DIGITS, '0');

const textSum = (text: string): string => inHex(crc32.buf(new TextEncoder().encode(text)));

const blocksIn = (length: number): number => Math.ceil(length / BLOCK_BYTES);

/** The checksums of a tensor that is written in pieces of any size. */
export class BlockSums {
  private readonly sums: Int32Array;
  private done = 0;

  constructor(length: number) {
    this.sums = new Int32Array(blocksIn(length));
  }

  add(piece: Uint8Array): void {
    for (let at = 0; at < piece.length; ) {
      const block = Math.floor(this.done / BLOCK_BYTES);
      const part = piece.subarray(at, at + BLOCK_BYTES - (this.done % BLOCK_BYTES));
      this.sums[block] = crc32.buf(part, this.sums[block]);
      at += part.length;
      this.done += part.length;
    }
  }

  /** As long before the pieces are added as after. */
  toJSON(): string {
    return Array.from(this.sums, inHex).join('');
  }
}

/** The metadata with the checksums of its own values and of the tensors. */
export function withChecksums(metadata: Texts, tensors: Map<string, BlockSums>): Texts {
  const { [CHECKSUMS_KEY]: _, ...own } = metadata;
  const checksums = {
    version: VERSION,
    metadata: Object.fromEntries(Object.entries(own).map(([key, value]) => [key, textSum(value)])),
    tensors: Object.fromEntries(tensors),
  };
  return { ...own, [CHECKSUMS_KEY]: JSON.stringify(checksums) };
}

const texts = z.record(z.string(), z.string());
const schema = z.object({ version: z.literal(VERSION), metadata: texts, tensors: texts });

function parseChecksums(text: string, label: string): z.infer<typeof schema> {
  let stored: { version?: unknown } | null = null;
  try {
    stored = JSON.parse(text);
    return schema.parse(stored);
  } catch {
    if (typeof stored?.version !== 'number' || stored.version <= VERSION) {
      throw new InputError(`${label}: its checksums cannot be read. ${REMEDY}`);
    }
    const known = `this release reads up to version ${VERSION}`;
    throw new InputError(`${label}: its checksums have version ${stored.version}, and ${known}. Upgrade entropy-moe.`);
  }
}

/** Checks the metadata, and gives the checksums of the tensors by name. Undefined if the file has none. */
export function readChecksums(metadata: Texts, label: string): Map<string, string> | undefined {
  if (!(CHECKSUMS_KEY in metadata)) return undefined;
  const checksums = parseChecksums(metadata[CHECKSUMS_KEY], label);
  for (const [key, sum] of Object.entries(checksums.metadata)) {
    if (key in metadata && textSum(metadata[key]) === sum) continue;
    throw new InputError(`${label}: its metadata ${key} does not match its checksum. ${REMEDY}`);
  }
  return new Map(Object.entries(checksums.tensors));
}

/** Where a tensor lies in its file. */
interface Extent {
  name: string;
  offset: number;
  length: number;
}

/** The file, for reads within one tensor. Each block is checked the first time that any of it is read. */
export function checkedFile(file: StoredFile, { name, offset, length }: Extent, sums = ''): StoredFile {
  const mismatch = (): InputError =>
    new InputError(`${file.label}: tensor ${name} does not match its checksum. ${REMEDY}`);
  if (sums.length !== DIGITS * blocksIn(length)) throw mismatch();
  const isSound = new Uint8Array(blocksIn(length));

  /** Checks the blocks under bytes that were read `from` a place. It yields a read for each that they cover only in part. */
  function* check(bytes: Uint8Array, from: number): Generator<[Uint8Array, number]> {
    const [first, last] = [from - offset, from - offset + bytes.length];
    for (let block = Math.floor(first / BLOCK_BYTES); block < blocksIn(last); block++) {
      if (isSound[block]) continue;
      const [start, end] = [block * BLOCK_BYTES, Math.min((block + 1) * BLOCK_BYTES, length)];
      const covered = first <= start && end <= last;
      const whole = covered ? bytes.subarray(start - first, end - first) : new Uint8Array(end - start);
      if (!covered) yield [whole, offset + start];
      if (!sums.startsWith(inHex(crc32.buf(whole)), DIGITS * block)) throw mismatch();
      isSound[block] = 1;
    }
  }

  const readSync = file.readSync?.bind(file);
  return {
    label: file.label,
    size: file.size,
    prefetch: file.prefetch?.bind(file),
    async read(target, from) {
      await file.read(target, from);
      for (const [block, start] of check(target, from)) await file.read(block, start);
    },
    readSync:
      readSync &&
      ((target, from) => {
        readSync(target, from);
        for (const [block, start] of check(target, from)) readSync(block, start);
      }),
  };
}
