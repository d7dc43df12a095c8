import { findGpu, useWebGpu } from '@entropy-moe/backend-webgpu';
import { useBackend } from '@entropy-moe/backends/web';
import { afterEach, expect, test, vi } from 'vitest';
import { microConfig } from '../../../tooling/testing/models.js';
import { runTrial } from '../src/trial.js';

vi.mock('@entropy-moe/backend-webgpu', () => ({ useWebGpu: vi.fn(), findGpu: vi.fn() }));
vi.mock('../src/trial.js');
afterEach(() => vi.unstubAllGlobals());

test('a page takes its GPU only for work that it is faster at, and remembers that', async () => {
  const kept = new Map<string, Response>();
  const cache = { match: async (key) => kept.get(key)?.clone(), put: async (key, value) => kept.set(key, value) };
  vi.stubGlobal('caches', { open: async () => cache });
  vi.stubGlobal('location', { origin: 'http://localhost' });
  vi.stubGlobal('navigator', { userAgent: 'a browser' });
  vi.mocked(findGpu).mockResolvedValue('a card');
  vi.mocked(useWebGpu).mockResolvedValue({ name: 'webgpu', device: 'a card', hardwareGpu: true });
  vi.mocked(runTrial).mockImplementation(async (start, { task }) => ({
    seconds: (await start()).hardwareGpu === (task === 'train') ? 1 : 2,
    results: [1],
  }));
  const choice = (task: string) => useBackend('auto', { work: { task, config: microConfig() } });
  for (const _ of [1, 2]) {
    expect(await choice('train')).toMatchObject({ name: 'webgpu' });
    expect(await choice('generate')).toMatchObject({ hardwareGpu: false });
  }
  expect(runTrial).toHaveBeenCalledTimes(4);
  vi.mocked(findGpu).mockResolvedValue(undefined);
  expect(await choice('train')).toMatchObject({ hardwareGpu: false });
  await expect(useBackend('cuda')).rejects.toThrow(/A page has no backend "cuda"/);
});
