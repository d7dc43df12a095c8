import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { workspacePackages } from './tooling/workspace.js';
import projects from './vitest.workspace.js';

// Tests import packages by their public names and get the source, so there is one copy of each module.
const alias = workspacePackages().flatMap((pkg) =>
  pkg.entries.map((entry) => ({
    find: new RegExp(`^${entry.specifier}$`),
    replacement: join(pkg.path, entry.source),
  })),
);

export default defineConfig({
  resolve: { alias },
  test: {
    projects,
    // Small models gain little from a second thread, so each core runs a process of its own. The tests of threading name their counts.
    maxWorkers: availableParallelism(),
    // A path such as `no/such` is also a Hub name, and no test may leave this machine.
    env: { HF_HUB_OFFLINE: '1', ENTROPY_MOE_THREADS: '1' },
    testTimeout: 300_000,
    hookTimeout: 300_000,
    server: { deps: { external: [/packages\/tensor\/dist\//] } },
  },
});
