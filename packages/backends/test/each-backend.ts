import { beforeEach, describe } from 'vitest';
import { mayBeAbsent, quick, starters, wanted } from './in-node.js';

export const ALL_BACKENDS = Object.keys(starters);

let current = quick;

/** Adds the tests of a file, whose `eachBackend` then means these backends and not the quick ones. */
export function onBackends(title: string, names: string[], load: () => Promise<unknown>) {
  describe(title, async () => {
    current = names;
    await load();
    current = quick;
  });
}

/** Runs a suite on each backend. One that cannot start here is skipped visibly, except in CI, where it fails. */
export function eachBackend(suite: (name: string, use: () => Promise<unknown>) => void, names = current) {
  describe.each(names)('%s', (name) => {
    beforeEach(async ({ skip }) => {
      skip(!wanted.includes(name), 'not among ENTROPY_MOE_TEST_BACKENDS');
      await starters[name]().catch((error) => {
        if (!mayBeAbsent) throw error;
        skip(error.message);
      });
    });
    suite(name, starters[name]);
  });
}

/** Runs `visit` with each other backend active. Outside CI, those that cannot start are left to their own skipped tests. */
export async function eachOtherBackend(name: string, visit: (other: string) => Promise<void>) {
  for (const other of wanted.filter((candidate) => candidate !== name)) {
    const started = await starters[other]().catch((error) => {
      if (!mayBeAbsent) throw error;
    });
    if (started) await visit(other);
  }
}
