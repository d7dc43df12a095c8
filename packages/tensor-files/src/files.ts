// What the readers need from a disk, a Blob or a server.
import { InputError, messageOf } from '@entropy-moe/core';

/** @internal */
export interface StoredFile {
  /** How messages name the file. */
  label: string;
  size: number;
  /** Fills `target` with the bytes from `offset` on. */
  read(target: Uint8Array, offset: number): Promise<void>;
  /** Only files that have this can hold a table that is read during the forward pass. */
  readSync?(target: Uint8Array, offset: number): void;
  /** Begins to bring these bytes nearer, for a read that will follow. */
  prefetch?(offset: number, length: number): void;
}

/** @internal */
export interface Folder {
  label: string;
  /** Undefined if there is no such file. */
  open(name: string): Promise<StoredFile | undefined>;
}

/** @internal A server's refusal to give a file. S3 and its like answer so for a missing file too. */
export class ForbiddenFileError extends InputError {}

/** @internal The first of these files that the folder has. One that is forbidden counts as missing if a later one is there. */
export async function openFirst(
  folder: Folder,
  names: string[],
): Promise<{ name: string; file: StoredFile } | undefined> {
  let refusal: ForbiddenFileError | undefined;
  for (const name of names) {
    try {
      const file = await folder.open(name);
      if (file) return { name, file };
    } catch (error) {
      if (!(error instanceof ForbiddenFileError)) throw error;
      refusal ??= error;
    }
  }
  if (refusal) throw refusal;
  return undefined;
}

/** @internal */
export interface FileToWrite {
  name: string;
  pieces: (AsyncIterable<Uint8Array> | Iterable<Uint8Array>) & {
    /** Once all pieces have been taken: what to write in place of the first, at the same length. */
    finalHeader?(): Uint8Array;
  };
}

/** @internal */
export const CONFIG_FILE = 'config.json';
/** @internal */
export const WEIGHTS_FILE = 'model.safetensors';
/** @internal */
export const INDEX_FILE = 'model.safetensors.index.json';

/** @internal The limit that safetensors sets on its header. No config or index comes near it. */
export const MAX_JSON_BYTES = 100_000_000;

/** @internal */
export function blobFile(label: string, blob: Blob): StoredFile {
  return {
    label,
    size: blob.size,
    async read(target, offset) {
      target.set(new Uint8Array(await blob.slice(offset, offset + target.length).arrayBuffer()));
    },
  };
}

/** @internal */
export async function readBytes(file: StoredFile, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  await file.read(bytes, offset);
  return bytes;
}

/** JSON starts with an ASCII character, so a zero byte beside it marks UTF-16 even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xfe || first === 0) return 'utf-16be';
  return first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
}

/** @internal */
export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

type Reviver = (key: string, value: unknown) => unknown;

/** @internal */
export async function readJson(file: StoredFile, reviver?: Reviver): Promise<Record<string, unknown>> {
  if (file.size > MAX_JSON_BYTES) throw new InputError(`${file.label}: ${file.size} bytes is too large for this file.`);
  const bytes = await readBytes(file, 0, file.size);
  let value: unknown;
  try {
    value = JSON.parse(new TextDecoder(encodingOf(bytes)).decode(bytes), reviver);
  } catch (error) {
    throw new InputError(`${file.label}: not valid JSON (${messageOf(error)}). Mend the file or copy it again.`);
  }
  if (!isObject(value)) throw new InputError(`${file.label}: expected a JSON object.`);
  return value;
}

/** @internal Reads a config file, with its keys in lower case. */
export function readSettings(file: StoredFile): Promise<Record<string, unknown>> {
  return readJson(file, (_, value) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).map(([key, v]) => [key.toLowerCase(), v])) : value,
  );
}

/** @internal */
export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}
