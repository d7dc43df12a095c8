import { useBackend } from '@entropy-moe/backends';
import { expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { openModel, startBackendInJob } from '../src/backend.js';
import { trainingWork } from '../src/training-work.js';

vi.mock('@entropy-moe/backends', async (original) => ({ ...(await original()), useBackend: vi.fn() }));
vi.mock('../src/output.js');

const scratch = scratchFiles();
const MODEL = 'fixtures/model-v2';

test('every rank takes the backend of rank 0, and one that gets no GPU is an error', async () => {
  let sent: Uint8Array;
  const start = (rank: number, hardwareGpu: boolean) => {
    vi.mocked(useBackend).mockResolvedValue({ name: 'cuda', device: 'the CPU', hardwareGpu });
    const broadcast = (bytes: Uint8Array) => {
      if (rank === 0) sent = bytes;
      else bytes.set(sent);
    };
    return startBackendInJob({ backend: 'auto' }, vi.fn(), { rank, size: 3, broadcast });
  };
  await start(0, true);
  await start(1, true);
  expect(useBackend).toHaveBeenLastCalledWith('cuda');
  await expect(start(2, false)).rejects.toThrow(/Rank 2 got no GPU for the cuda backend.*one rank for each GPU/);
});

test('auto hears of the model that is opened, and of the one that a run will train', async () => {
  await useTestBackend();
  vi.mocked(useBackend).mockResolvedValue({ name: 'native' });
  const { config } = await openModel(MODEL, { backend: 'auto' }, 'score');
  expect(await vi.mocked(useBackend).mock.lastCall[1].work()).toEqual({ task: 'score', config });

  vi.stubEnv('ENTROPY_MOE_CACHE', scratch.folder({}));
  const run = { data: [scratch.file('small.txt', SAMPLE_TEXT.repeat(300))], out: scratch.folder({}) };
  const [fitted, piped] = [
    await trainingWork({ ...run, minutes: 1 }),
    await trainingWork({ ...run, data: ['-'], precision: 'bfloat16' }),
  ];
  expect(piped).toMatchObject({ task: 'train', batchBytes: 2048, precision: 'bfloat16' });
  expect(fitted.config.global.layers).toBeLessThan(piped.config.global.layers);
  expect(fitted.batchBytes).toBeLessThan(2048);
  expect((await trainingWork({ ...run, out: MODEL, resume: true })).config).toEqual(config);
});
