import { InputError, messageOf } from '@entropy-moe/core';
import { blobFile, type Folder, ForbiddenFileError } from './files.js';
import { isPassingStatus, StatusError, withRetries } from './retry.js';

async function download(url: string): Promise<Blob | undefined> {
  const response = await fetch(url);
  // Development servers answer a missing file with their index page.
  const missing = response.status === 404 || (response.ok && response.headers.get('content-type')?.includes('html'));
  if (response.ok && !missing) return response.blob();
  await response.body?.cancel();
  if (missing) return undefined;
  throw new StatusError(response);
}

/** A page is not told why a connection failed. */
const mayPass = (error: unknown): boolean => !(error instanceof StatusError) || isPassingStatus(error.status);

function failure(label: string, error: unknown): InputError {
  const problem = `${label}: the download failed (${messageOf(error)}).`;
  if (!(error instanceof StatusError && error.status === 403)) return new InputError(problem);
  return new ForbiddenFileError(`${problem} The file is missing, or this address gives no access to it.`);
}

/**
 * @internal The folder at an address, or one named `inner` within it. A file is downloaded whole when it is opened.
 * The address's query goes with every request, and into no message, since it may be a signature.
 */
export function urlFolder(baseUrl: string | URL, inner = ''): Folder {
  const [, path, query] = /^([^?#]*)([^#]*)/.exec(String(baseUrl)) as string[];
  const label = path.replace(/\/?$/, '/') + inner;
  return {
    label,
    async open(name) {
      const url = label + encodeURIComponent(name);
      const blob = await withRetries(() => download(url + query), mayPass).catch((error: unknown) => {
        throw failure(url, error);
      });
      return blob && blobFile(url, blob);
    },
  };
}
