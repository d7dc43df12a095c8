// Models on the Hugging Face Hub. Files are fetched when first opened, into the cache that Python's tools also read.

import { createWriteStream, existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError, messageOf } from '@entropy-moe/core';
import { type Folder, formatBytes } from '@entropy-moe/tensor-files';
import { isRunning, type OpenFiles } from '@entropy-moe/tensor-files/node';
import { downloadFile, getHFHubCachePath, getRepoFolderName, HubApiError, modelInfo } from '@huggingface/hub';
import { type Access, hubAccess, readText } from './hub-access.js';

export interface HubOptions {
  /** For gated and private models. By default HF_TOKEN, or the token that `hf auth login` stored. */
  token?: string;
  /** Told of each download, and of a fall back to the cache. */
  onProgress?: (message: string) => void;
}

export interface HubName {
  name: string;
  revision: string;
}

const ANSWER_TIMEOUT_MS = 10_000;
const COMMIT = /^[0-9a-f]{40}$/;

const refused = (error: unknown): error is HubApiError =>
  error instanceof HubApiError && [401, 403, 404].includes(error.statusCode);

function causeOf(error: unknown): string {
  return error instanceof Error && error.cause ? causeOf(error.cause) : messageOf(error);
}

/** Takes over the partial download of a process that has ended, if there is one. Returns its path and size. */
async function claimPartial(path: string): Promise<{ partial: string; have: number }> {
  const partial = `${path}.partial-${process.pid}`;
  const prefix = `${basename(path)}.partial-`;
  for (const name of await readdir(dirname(path))) {
    if (!name.startsWith(prefix) || isRunning(Number(name.slice(prefix.length)))) continue;
    await rename(join(dirname(path), name), partial).catch(() => undefined);
  }
  return { partial, have: existsSync(partial) ? (await stat(partial)).size : 0 };
}

async function store(blob: Blob, path: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const { partial, have } = await claimPartial(path);
  if (have < blob.size || blob.size === 0) {
    await pipeline(blob.slice(have).stream(), createWriteStream(partial, { flags: 'a' }));
  }
  const { size } = await stat(partial);
  if (size === blob.size) return rename(partial, path);
  await rm(partial);
  throw new Error(`received ${size} of ${blob.size} bytes`);
}

/** By target path, so that two loads in one process share a download. */
const downloads = new Map<string, Promise<void>>();

/** The commit that a revision stands for, and its files; or why the Hub could not be asked. */
async function lookUp({ name, revision }: HubName, access: Access): Promise<{ sha: string; names: string[] } | string> {
  if (/^(1|on|yes|true)$/i.test(process.env.HF_HUB_OFFLINE ?? '')) return 'HF_HUB_OFFLINE is set';
  try {
    const { sha, filePaths } = await modelInfo({
      ...access,
      name,
      revision,
      additionalFields: ['sha', 'filePaths'],
      fetch: (url, init) => (access.fetch ?? fetch)(url, { ...init, signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) }),
    });
    return COMMIT.test(sha) ? { sha, names: filePaths } : 'its answer names no commit';
  } catch (error) {
    if (!refused(error)) return causeOf(error);
    const what = revision === 'main' ? 'that name' : 'that name and revision';
    throw new InputError(`${name}: no such folder, and no Hub model of ${what}. If it is private, set HF_TOKEN.`);
  }
}

export async function hubFolder(model: HubName, files: OpenFiles, options: HubOptions): Promise<Folder> {
  const { name, revision } = model;
  const access = await hubAccess(options.token);
  const cache = join(getHFHubCachePath(), getRepoFolderName({ name, type: 'model' }));
  const ref = join(cache, 'refs', revision);
  const found = await lookUp(model, access);
  if (typeof found === 'string') {
    const sha = COMMIT.test(revision) ? revision : await readText(ref);
    const snapshot = join(cache, 'snapshots', sha);
    if (!sha || !existsSync(snapshot)) {
      throw new InputError(`${name}: no such folder. (If you meant a Hub model, the Hub is out of reach: ${found}.)`);
    }
    options.onProgress?.(`The Hub is out of reach (${found}). Using the cached files of ${name}.`);
    return { ...files.folder(snapshot), label: `${name} (cached files only)` };
  }

  const fetchFile = async (file: string, path: string): Promise<void> => {
    try {
      const blob = await downloadFile({ ...access, repo: name, path: file, revision: found.sha });
      if (!blob) throw new Error('the Hub does not have it');
      options.onProgress?.(`Downloading ${file} of ${name} (${formatBytes(blob.size)})`);
      await store(blob, path);
    } catch (error) {
      if (!refused(error)) {
        throw new InputError(`${name}: downloading ${file} failed (${causeOf(error)}). Try again to continue it.`);
      }
      throw new InputError(
        `${name} is gated. Ask for access on its Hub page, and set HF_TOKEN to that account's token.`,
      );
    } finally {
      downloads.delete(path);
    }
  };
  return {
    label: name,
    async open(file) {
      if (!found.names.includes(file)) return undefined;
      const path = join(cache, 'snapshots', found.sha, file);
      if (!existsSync(path) && !downloads.has(path)) downloads.set(path, fetchFile(file, path));
      await downloads.get(path);
      if (revision !== found.sha && (await readText(ref)) !== found.sha) {
        await mkdir(dirname(ref), { recursive: true });
        await writeFile(ref, found.sha);
      }
      return files.open(path);
    },
  };
}
