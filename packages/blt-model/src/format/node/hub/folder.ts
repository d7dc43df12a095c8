// Models on the Hugging Face Hub. Files are fetched when first opened, into the cache that Python's tools also read.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { writeFailure } from '@entropy-moe/core/node';
import { type Folder, formatBytes, withRetries } from '@entropy-moe/tensor-files';
import type { OpenFiles } from '@entropy-moe/tensor-files/node';
import { type Access, hubAccess, tokenAdvice } from './access.js';
import { ModelCache } from './cache.js';
import { offlineVariable } from './environment.js';
import { askForCommit, askForFile, causeOf, isRefusal } from './requests.js';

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

const COMMIT = /^[0-9a-f]{40}$/;

/** By blob, so that two loads in one process share a download. */
const downloads = new Map<string, Promise<void>>();

function shared(blob: string, download: () => Promise<void>): Promise<void> {
  const running = downloads.get(blob) ?? download().finally(() => downloads.delete(blob));
  downloads.set(blob, running);
  return running;
}

/** The commit that a revision stands for, and its files; or why the Hub could not be asked. */
async function lookUp({ name, revision }: HubName, access: Access): Promise<{ sha: string; names: string[] } | string> {
  const offline = offlineVariable();
  if (offline) return `${offline} is set`;
  try {
    const { sha, filePaths } = await askForCommit(name, revision, access);
    return COMMIT.test(sha) ? { sha, names: filePaths } : 'its answer names no commit';
  } catch (error) {
    if (!isRefusal(error)) return causeOf(error);
    const what = revision === 'main' ? 'that name' : 'that name and revision';
    throw new InputError(`${name}: no such folder, and no Hub model of ${what}. If it is private, ${tokenAdvice()}.`);
  }
}

/** The network's errors come wrapped by `fetch`, so one that names a system call is the disk's. */
const isOfCache = (error: unknown): boolean =>
  error instanceof InputError || (error instanceof Error && 'syscall' in error);

export async function hubFolder(model: HubName, files: OpenFiles, options: HubOptions): Promise<Folder> {
  const { name, revision } = model;
  const access = await hubAccess(options.token);
  const cache = new ModelCache(name);
  const found = await lookUp(model, access);
  if (typeof found === 'string') {
    const sha = COMMIT.test(revision) ? revision : await cache.commitOf(revision);
    if (!sha || !existsSync(cache.snapshot(sha))) {
      throw new InputError(`${name}: no such folder. (If you meant a Hub model, the Hub is out of reach: ${found}.)`);
    }
    options.onProgress?.(`The Hub is out of reach (${found}). Using the cached files of ${name}.`);
    return { ...files.folder(cache.snapshot(sha)), label: `${name} (cached files only)` };
  }

  const fetchFile = async (file: string, path: string): Promise<void> => {
    const { content, blob } = await askForFile(name, found.sha, file, access);
    await shared(cache.blob(content), async () => {
      if (await cache.has(content, file)) return;
      options.onProgress?.(`Downloading ${file} of ${name} (${formatBytes(blob.size)})`);
      await cache.store(content, blob);
    });
    await cache.link(content, path);
  };
  const failure = (file: string, error: unknown): unknown => {
    if (isOfCache(error)) return writeFailure(cache.path, error);
    if (isRefusal(error)) {
      return new InputError(`${name} is gated. Ask for access on its Hub page, and ${tokenAdvice()} for that account.`);
    }
    return new InputError(`${name}: downloading ${file} failed (${causeOf(error)}). Try again to continue it.`);
  };
  return {
    label: name,
    async open(file) {
      if (!found.names.includes(file)) return undefined;
      const path = join(cache.snapshot(found.sha), file);
      try {
        const mayPass = (error: unknown): boolean => !isRefusal(error) && !isOfCache(error);
        if (!existsSync(path)) await withRetries(() => fetchFile(file, path), mayPass);
        await cache.remember(revision, found.sha);
      } catch (error) {
        throw failure(file, error);
      }
      return files.open(path);
    },
  };
}
