// One model's part of the cache that Python's tools share. Each content is stored once, in blobs/ under its ETag. A
// commit's folder in snapshots/ links to those, and a file in refs/ names the commit of a branch or tag.
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { copyFile, link, lstat, readdir, rename, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { basename, dirname, join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { makeFolder } from '@entropy-moe/core/node';
import { isRunning } from '@entropy-moe/tensor-files/node';
import { getRepoFolderName } from '@huggingface/hub';
import { readText } from './access.js';
import { hubCache } from './environment.js';

/** A file's content, as the Hub describes it. */
export interface Content {
  etag: string;
  size: number;
}

/** Undefined if there is no such file. */
const sizeOf = async (path: string): Promise<number | undefined> => (await stat(path).catch(() => undefined))?.size;

/** Has `make` write a file under another name, so that `path` is never seen half written. */
async function putInPlace(path: string, make: (draft: string) => Promise<void>): Promise<void> {
  makeFolder(dirname(path));
  const draft = `${path}.${randomUUID()}`;
  try {
    await make(draft);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

const linkOrCopy = (from: string, to: string): Promise<void> => link(from, to).catch(() => copyFile(from, to));

/** Takes over the partial download of a process that has ended, if there is one, and returns its path. */
async function claimPartial(path: string): Promise<string> {
  const partial = `${path}.partial-${process.pid}`;
  const prefix = `${basename(path)}.partial-`;
  for (const name of await readdir(dirname(path))) {
    if (!name.startsWith(prefix) || isRunning(Number(name.slice(prefix.length)))) continue;
    await rename(join(dirname(path), name), partial).catch(() => undefined);
  }
  return partial;
}

async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of createReadStream(path)) hash.update(piece);
  return hash.digest('hex');
}

export class ModelCache {
  readonly path: string;

  constructor(name: string) {
    this.path = join(hubCache(), getRepoFolderName({ name, type: 'model' }));
  }

  snapshot(commit: string): string {
    return join(this.path, 'snapshots', commit);
  }

  /** Empty if the revision has not been seen. */
  commitOf(revision: string): Promise<string> {
    return readText(join(this.path, 'refs', revision));
  }

  async remember(revision: string, commit: string): Promise<void> {
    if (revision === commit || (await this.commitOf(revision)) === commit) return;
    await putInPlace(join(this.path, 'refs', revision), (draft) => writeFile(draft, commit));
  }

  blob({ etag }: Content): string {
    return join(this.path, 'blobs', /^\w[\w.-]*$/.test(etag) ? etag : createHash('sha256').update(etag).digest('hex'));
  }

  /** Whether the blob is there. An older snapshot's own copy of `file` becomes it, if the ETag is its SHA-256. */
  async has(content: Content, file: string): Promise<boolean> {
    if ((await sizeOf(this.blob(content))) === content.size) return true;
    if (!/^[0-9a-f]{64}$/.test(content.etag)) return false;
    for (const commit of await readdir(join(this.path, 'snapshots')).catch(() => [])) {
      const copy = join(this.snapshot(commit), file);
      const stats = await lstat(copy).catch(() => undefined);
      if (!stats?.isFile() || stats.size !== content.size || (await sha256Of(copy)) !== content.etag) continue;
      await putInPlace(this.blob(content), (draft) => linkOrCopy(copy, draft));
      return true;
    }
    return false;
  }

  /** Downloads a blob, or the rest of it. */
  async store(content: Content, source: Blob): Promise<void> {
    const path = this.blob(content);
    makeFolder(dirname(path));
    const partial = await claimPartial(path);
    const have = (await sizeOf(partial)) ?? 0;
    if (have < source.size || source.size === 0) {
      await pipeline(source.slice(have).stream(), createWriteStream(partial, { flags: 'a' }));
    }
    const size = await sizeOf(partial);
    if (size === source.size) return rename(partial, path);
    await rm(partial);
    throw new Error(`received ${size} of ${source.size} bytes`);
  }

  /** Puts a blob at a path in a snapshot. Windows lets few users make symbolic links. */
  link(content: Content, path: string): Promise<void> {
    const blob = this.blob(content);
    return putInPlace(path, (draft) =>
      symlink(relative(dirname(path), blob), draft).catch(() => linkOrCopy(blob, draft)),
    );
  }
}
