// Where the Hub is, how to reach it and with what token, from the variables that Python's tools also read.

import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '@entropy-moe/core';
import { hubCache, hubHome, isSet, pathIn } from './environment.js';
import { proxiedFetch } from './proxy.js';

/** Parameters that every call of @huggingface/hub takes. */
export interface Access {
  hubUrl?: string;
  accessToken?: string;
  fetch?: typeof fetch;
}

/** Empty if there is no such file. */
export const readText = async (path: string): Promise<string> => (await readFile(path, 'utf8').catch(() => '')).trim();

const NO_IMPLICIT_TOKEN = 'HF_HUB_DISABLE_IMPLICIT_TOKEN';

/** The token of the environment, or the stored one. Empty if there is none, or it is not to be sent unasked. */
async function implicitToken(): Promise<string> {
  if (isSet(NO_IMPLICIT_TOKEN)) return '';
  const { HF_TOKEN, HUGGING_FACE_HUB_TOKEN, HF_TOKEN_PATH, HF_HOME } = process.env;
  const token =
    (HF_TOKEN || HUGGING_FACE_HUB_TOKEN)?.trim() ||
    (await readText(pathIn('HF_TOKEN_PATH') ?? join(hubHome(), 'token')));
  if (token || HF_TOKEN_PATH || HF_HOME) return token;
  // A cache that was moved with its whole folder has the token beside it.
  return readText(join(dirname(hubCache()), 'token'));
}

export const tokenAdvice = (): string =>
  isSet(NO_IMPLICIT_TOKEN) ? `unset ${NO_IMPLICIT_TOKEN} and set HF_TOKEN` : 'set HF_TOKEN';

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
  const token = givenToken?.trim() || (await implicitToken());
  // The complaint of `fetch` would print the token.
  if (/[^ -~]/.test(token)) {
    throw new InputError('The Hub token holds a line break or a character outside ASCII. Check HF_TOKEN or its file.');
  }
  const send = await proxiedFetch();
  if (token && !token.startsWith('hf_')) return { hubUrl, ...withAnyToken(token, send) };
  return { hubUrl, accessToken: token || undefined, fetch: send };
}
