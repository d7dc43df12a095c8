import { InputError, messageOf } from '@entropy-moe/core';
import type { Addon } from '@entropy-moe/kernel-glue';

export function loadAddon(path: string): Addon {
  try {
    const loaded = { exports: {} as Addon };
    process.dlopen(loaded, path);
    return loaded.exports;
  } catch (error) {
    throw new InputError(
      `Cannot load the native backend (${messageOf(error)}). Delete ${path} to have it compiled again, ` +
        'or set ENTROPY_MOE_CACHE to a folder from which programs may run.',
    );
  }
}
