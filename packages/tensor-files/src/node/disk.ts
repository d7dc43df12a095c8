import { closeSync, existsSync, fstatSync, openSync, read, readSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { CONFIG_FILE, type FileToWrite, type Folder, type StoredFile } from '../files.js';

/** @internal While a model's folder holds one of this name, that is a save which is whole but not yet in place. */
export const COMMITTED = '.saved';

/** A table on disk may be shared by several models, so its file stays open until none of them can reach it. */
const abandoned = new FinalizationRegistry<number>(closeSync);

/** Where prefetched bytes land. Nothing reads it. */
let sink: Uint8Array | undefined;

/** @internal An open file. It goes on giving the same bytes when a save replaces the file of that name. */
export class DiskFile implements StoredFile {
  readonly size: number;
  private descriptor?: number;

  constructor(readonly label: string) {
    this.descriptor = openSync(label, 'r');
    abandoned.register(this, this.descriptor, this);
    const stats = fstatSync(this.descriptor);
    this.size = stats.size;
    if (stats.isFile()) return;
    this.close();
    throw new InputError(`${label}: this is not a file.`);
  }

  async read(target: Uint8Array, offset: number): Promise<void> {
    this.readSync(target, offset);
  }

  readSync(target: Uint8Array, offset: number): void {
    if (this.descriptor === undefined) throw new Error(`${this.label} has been closed`);
    for (let done = 0; done < target.length; ) {
      const count = readSync(this.descriptor, target, done, Math.min(target.length - done, 2 ** 30), offset + done);
      if (count === 0) throw new InputError(`${this.label}: the file was cut short while it was in use.`);
      done += count;
    }
  }

  /** Node has no call that only advises the system, so its threads read the bytes, which leaves them in the system's cache. */
  prefetch(offset: number, length: number): void {
    if (this.descriptor === undefined) return;
    sink ??= new Uint8Array(2 ** 22);
    for (let done = 0; done < length; done += sink.length) {
      // The read that needs the bytes reports any failure.
      read(this.descriptor, sink, 0, Math.min(sink.length, length - done), offset + done, () => {});
    }
  }

  close(): void {
    if (this.descriptor === undefined) return;
    abandoned.unregister(this);
    closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

/** @internal */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** @internal The files that one load has opened. */
export class OpenFiles {
  private readonly files: DiskFile[] = [];

  get paths(): string[] {
    return this.files.map(({ label }) => label);
  }

  open(path: string): DiskFile | undefined {
    try {
      this.files.push(new DiskFile(path));
      return this.files.at(-1);
    } catch (error) {
      if (codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR') return undefined;
      throw error;
    }
  }

  folder(path: string): Folder {
    return { label: path, open: async (name) => this.open(join(path, name)) };
  }

  /** A folder that the user names as a model. */
  modelFolder(path: string): Folder {
    if (!existsSync(path)) throw new InputError(`${path}: no such folder.`);
    if (!statSync(path).isDirectory()) {
      throw new InputError(`${path} is a file. Give the model's folder, the one with ${CONFIG_FILE} in it.`);
    }
    return this.folder(existsSync(join(path, COMMITTED)) ? join(path, COMMITTED) : path);
  }

  close(keep: StoredFile[] = []): void {
    for (const file of this.files.splice(0)) if (!keep.some(({ label }) => label === file.label)) file.close();
  }
}

/** @internal Streams a file to disk and waits until it is there. */
export async function writeDurably(path: string, pieces: FileToWrite['pieces']): Promise<void> {
  const file = await open(path, 'w');
  async function writeAt(position: number, bytes: Uint8Array): Promise<number> {
    for (let done = 0; done < bytes.length; ) {
      done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
    }
    return position + bytes.length;
  }
  try {
    let end = 0;
    for await (const piece of pieces) end = await writeAt(end, piece);
    if (pieces.finalHeader) await writeAt(0, pieces.finalHeader());
    await file.sync();
  } finally {
    await file.close();
  }
}
