// The Hub's settings in the environment, read as Python's huggingface_hub reads them.
import { homedir } from 'node:os';
import { join } from 'node:path';

export const isSet = (name: string): boolean => /^(1|on|yes|true)$/i.test(process.env[name]?.trim() ?? '');

/** The path in a variable, with `~` and `$NAME` filled in, which a Dockerfile or an .env file leaves as they are. */
export function pathIn(name: string): string | undefined {
  const path = process.env[name]
    ?.replace(/^~(?=[/\\]|$)/, homedir)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (text, bare, braced) => process.env[bare ?? braced] ?? text);
  return path || undefined;
}

export const hubHome = (): string =>
  pathIn('HF_HOME') ?? join(pathIn('XDG_CACHE_HOME') ?? join(homedir(), '.cache'), 'huggingface');

export const hubCache = (): string =>
  pathIn('HF_HUB_CACHE') ?? pathIn('HUGGINGFACE_HUB_CACHE') ?? join(hubHome(), 'hub');

/** The variable that forbids requests, if one does. */
export const offlineVariable = (): string | undefined => ['HF_HUB_OFFLINE', 'TRANSFORMERS_OFFLINE'].find(isSet);
