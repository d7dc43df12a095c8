// Modules of the user's that add routers. Only those that the user names are loaded: a model folder never brings code.
import { realpathSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError, kindOf, messageOf } from '@entropy-moe/core';
import { registerRouter } from '@entropy-moe/moe-router';
import { linear, tf } from '@entropy-moe/tensor';

/** What a plugin's default export is called with. With `tf` and `linear` at hand, it needs no imports. */
export interface PluginHost {
  registerRouter: typeof registerRouter;
  tf: typeof tf;
  linear: typeof linear;
}

const loaded = new Map<string, Promise<void>>();

async function load(file: string, url: string): Promise<void> {
  const failure = (what: string, error: unknown): InputError => {
    const line = (error as Error | undefined)?.stack?.split(`${url}:`)[1]?.match(/^\d+/)?.[0];
    return new InputError(`The plugin ${file} ${what}${line ? `, at line ${line}` : ''}: ${messageOf(error)}`);
  };
  const { default: plugin } = await import(/* webpackIgnore: true */ /* @vite-ignore */ url).catch((error) => {
    throw failure('cannot be loaded', error);
  });
  if (typeof plugin !== 'function') {
    const example = 'export default function ({ registerRouter }) { … }';
    throw new InputError(`The default export of the plugin ${file} is ${kindOf(plugin)}. Write: ${example}`);
  }
  try {
    await plugin({ registerRouter, tf, linear } satisfies PluginHost);
  } catch (error) {
    throw failure('has failed', error);
  }
}

/** Imports each JavaScript file, and calls its default export with a `PluginHost`. A file is loaded once in a process. */
export async function loadPlugins(files: string | readonly string[]): Promise<void> {
  for (const file of [files].flat()) {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile())
      throw new InputError(`The plugin ${file} is not a file. Give the path of a JavaScript module.`);
    const url = pathToFileURL(realpathSync(file)).href;
    if (!loaded.has(url)) loaded.set(url, load(file, url));
    await loaded.get(url);
  }
}
