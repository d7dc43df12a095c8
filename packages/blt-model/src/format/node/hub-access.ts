// Where the Hub is, how to reach it and with what token, from the variables that Python's tools also read.

import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { getHFHubCachePath } from '@huggingface/hub';
import { proxiedFetch } from './proxy.js';

/** Parameters that every call of @huggingface/hub takes. */
export interface Access {
  hubUrl?: string;
  accessToken?: string;
  fetch?: typeof fetch;
}

/** Empty if there is no such file. */
export const readText = async (path: string): Promise<string> => (await readFile(path, 'utf8').catch(() => '')).trim();

async function storedToken(): Promise<string> {
  const { HF_TOKEN_PATH, HF_HOME, XDG_CACHE_HOME } = process.env;
  const home = HF_HOME || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'huggingface');
  const stored = await readText((HF_TOKEN_PATH || join(home, 'token')).replace(/^~(?=[/\\])/, homedir));
  if (stored || HF_TOKEN_PATH || HF_HOME) return stored;
  // A cache that was moved with its whole folder has the token beside it.
  return readText(join(dirname(getHFHubCachePath()), 'token'));
}

/** The client refuses a token without `hf_`, as a mirror's is. So it gets one with, and the requests the real one. */
function withAnyToken(token: string, send: typeof fetch = fetch): Access {
  const accessToken = `hf_${token}`;
  return {
    accessToken,
    fetch(url, init) {
      const headers = new Headers(init?.headers);
      if (headers.get('authorization') === `Bearer ${accessToken}`) headers.set('authorization', `Bearer ${token}`);
      return send(url, { ...init, headers: [...headers] });
    },
  };
}

export async function hubAccess(givenToken?: string): Promise<Access> {
  const hubUrl = process.env.HF_ENDPOINT?.replace(/\/$/, '') || undefined;
  const token = (givenToken || process.env.HF_TOKEN)?.trim() || (await storedToken());
  // The complaint of `fetch` would print the token.
  if (/[^ -~]/.test(token)) {
    throw new InputError('The Hub token holds a line break or a character outside ASCII. Check HF_TOKEN or its file.');
  }
  const send = await proxiedFetch();
  if (token && !token.startsWith('hf_')) return { hubUrl, ...withAnyToken(token, send) };
  return { hubUrl, accessToken: token || undefined, fetch: send };
}
