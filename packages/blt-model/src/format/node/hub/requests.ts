// What is asked of the Hub, and which of its failures are worth another try.
import { messageOf } from '@entropy-moe/core';
import { isPassingStatus, StatusError, withRetries } from '@entropy-moe/tensor-files';
import { downloadFile, fileDownloadInfo, HubApiError, modelInfo } from '@huggingface/hub';
import type { Access } from './access.js';
import type { Content } from './cache.js';

const ANSWER_TIMEOUT_MS = 10_000;

export const isRefusal = (error: unknown): boolean =>
  error instanceof HubApiError && [401, 403, 404].includes(error.statusCode);

const rootOf = (error: unknown): unknown => (error instanceof Error && error.cause ? rootOf(error.cause) : error);

export const causeOf = (error: unknown): string => messageOf(rootOf(error));

/** The Hub is busy, or a connection that had been made was lost. */
function isHiccup(error: unknown): boolean {
  const code = (rootOf(error) as NodeJS.ErrnoException | undefined)?.code ?? '';
  return error instanceof StatusError || ['ECONNRESET', 'UND_ERR_SOCKET'].includes(code);
}

/** The client's own error leaves out how long a busy server wants us to wait. */
function patient({ fetch: send = fetch }: Access): typeof fetch {
  return async (url, init) => {
    const response = await send(url, init);
    if (!isPassingStatus(response.status)) return response;
    await response.body?.cancel();
    throw new StatusError(response);
  };
}

/** The commit that a revision stands for, and its files. Without a network it fails at once, for the cache may do. */
export function askForCommit(
  name: string,
  revision: string,
  access: Access,
): Promise<{ sha: string; filePaths: string[] }> {
  const send: typeof fetch = (url, init) =>
    patient(access)(url, { ...init, signal: AbortSignal.timeout(ANSWER_TIMEOUT_MS) });
  return withRetries(
    () => modelInfo({ ...access, name, revision, additionalFields: ['sha', 'filePaths'], fetch: send }),
    isHiccup,
  );
}

/** A file of a commit. Its bytes are fetched as `blob` is read. */
export async function askForFile(
  name: string,
  commit: string,
  path: string,
  access: Access,
): Promise<{ content: Content; blob: Blob }> {
  const send = patient(access);
  let linkedEtag: string | null = null;
  // A large file redirects to storage that has ETags of its own. The cache goes by the one on the redirect.
  const noteEtag: typeof fetch = async (url, init) => {
    const response = await send(url, { ...init, redirect: 'manual' });
    linkedEtag = response.headers.get('x-linked-etag');
    if (!response.headers.has('location')) return response;
    await response.body?.cancel();
    return send(url, init);
  };
  const file = { ...access, repo: name, revision: commit, path };
  const downloadInfo = await fileDownloadInfo({ ...file, fetch: noteEtag });
  const blob = downloadInfo && (await downloadFile({ ...file, downloadInfo, fetch: access.fetch }));
  if (!blob) throw new Error('the Hub does not have it');
  const etag = (linkedEtag ?? downloadInfo.etag).replace(/^W\//, '').replaceAll('"', '');
  return { content: { etag, size: blob.size }, blob };
}
