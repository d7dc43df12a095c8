import { InputError, messageOf } from '@entropy-moe/core';
import { blobFile, type Folder } from './files.js';

async function download(url: string): Promise<Blob | undefined> {
  try {
    const response = await fetch(url);
    // Development servers answer a missing file with their index page.
    const missing = response.status === 404 || (response.ok && response.headers.get('content-type')?.includes('html'));
    if (response.ok && !missing) return await response.blob();
    await response.body?.cancel();
    if (missing) return undefined;
    throw new Error(`status ${response.status}`);
  } catch (error) {
    throw new InputError(`${url}: the download failed (${messageOf(error)}).`);
  }
}

/** The folder at an address, or one named `inner` within it. A file is downloaded whole when it is opened. */
export function urlFolder(baseUrl: string | URL, inner = ''): Folder {
  const label = String(baseUrl).replace(/\/?$/, '/') + inner;
  return {
    label,
    async open(name) {
      const url = label + encodeURIComponent(name);
      const blob = await download(url);
      return blob && blobFile(url, blob);
    },
  };
}
