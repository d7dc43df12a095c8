import { beforeEach, describe } from 'vitest';
import { mayBeAbsent, starters, wanted } from './in-node.js';

/** Runs a suite on every backend. One that cannot start here is skipped visibly, except in CI, where it fails. */
export function eachBackend(suite: (name: string, use: () => Promise<unknown>) => void) {
  describe.each(wanted)('%s', (name) => {
    beforeEach(async ({ skip }) => {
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
