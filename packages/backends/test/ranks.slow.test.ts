// Sharded training on each backend. The command refuses ranks without a GPU, so these go through the library.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { loadModel } from '@entropy-moe/blt-model/node';
import { train } from '@entropy-moe/trainer/node';
import { expect, test } from 'vitest';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { HAS_MPI, mpirun } from '../../../tooling/testing/mpi.js';
import { MICRO_RUN, madeUpText, useTrainingCache } from '../../../tooling/testing/training.js';
import { ALL_BACKENDS, eachBackend } from './each-backend.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const data = scratch.file('text.txt', madeUpText(1500));
const overrides = {
  ...MICRO_RUN,
  'entropyTraining.steps': 1,
  heldOutBytes: 20,
  optimizer: 'muon',
  precision: 'float32',
  inputNoise: 0,
  hashNoise: 0,
};

const RANK = `
  import { useBackend } from '@entropy-moe/backends';
  import { joinLaunchedJob, train } from '@entropy-moe/trainer/node';
  const [backend, options] = JSON.parse(process.argv[1]);
  const group = await joinLaunchedJob();
  await useBackend(backend);
  // A group of a user's own has only these.
  const { rank, size, sum, broadcast } = group;
  await train({ ...options, group: backend === 'cpu' ? { rank, size, sum, broadcast } : group });
  group.finalize();
  process.exit();`;

eachBackend((name) => {
  test.skipIf(!HAS_MPI && !process.env.CI)('two sharded ranks match one process', async () => {
    const [sharded, alone] = ['sharded', 'alone'].map((run) => join(scratch.folder({}), run));
    const options = { data, steps: 3, sampleBytes: 2 };
    const [program, ...args] = [...mpirun(2), process.execPath, '--input-type=module', '-e', RANK];
    const cwd = fileURLToPath(new URL('..', import.meta.url));
    await promisify(execFile)(program, [...args, JSON.stringify([name, { ...options, overrides, out: sharded }])], {
      cwd,
    });
    await train({ ...options, overrides: { ...overrides, accumulation: 2 }, out: alone });
    const [actual, expected] = [await loadModel(sharded), await loadModel(alone)];
    for (const parameter of expected.parameters.list()) {
      const values = await actual.parameters.find(parameter.name).read();
      expect(maxDifference(values, await parameter.read()), parameter.name).toBeLessThan(1e-5);
    }
  });
}, ALL_BACKENDS);
