import { loadModel, saveModel } from '@entropy-moe/blt-model/node';
import { encode } from '@entropy-moe/core';
import { DiskFile } from '@entropy-moe/tensor-files/node';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logitsOf, microModel } from '../../../tooling/testing/models.js';

const scratch = scratchFiles();
beforeAll(() => useTestBackend());
afterEach(() => vi.restoreAllMocks());

/** The bytes of the file that one pass prefetches before it reads any expert, and those of the experts that it reads. */
async function bytesTouched(router: string) {
  const folder = scratch.folder({});
  await saveModel(await microModel({ 'moe.router': router, 'global.layers': 3, 'hash.sizes': [] }), folder);
  const [prefetch, read] = ['prefetch', 'readSync'].map((name) => vi.spyOn(DiskFile.prototype, name));
  const model = await loadModel(folder, { inMemory: false });
  // The first pass also reads the blocks around the experts, for their checksums.
  await logitsOf(model, encode('a'));
  for (const spy of [prefetch, read]) spy.mockClear();
  await logitsOf(model, encode('a'));
  const early = prefetch.mock.calls.filter(
    (_, i) => prefetch.mock.invocationCallOrder[i] < read.mock.invocationCallOrder[0],
  );
  const span = (offset, length) => Array.from({ length }, (_, i) => offset + i);
  return {
    prefetched: new Set(early.flatMap(([offset, length]) => span(offset, length))),
    read: new Set(read.mock.calls.flatMap(([{ length }, offset]) => span(offset, length))),
  };
}

test.each(['entropy', 'hash'])(
  "with the %s router, all layers' experts are asked for before the first runs",
  async (router) => {
    const { prefetched, read } = await bytesTouched(router);
    expect(read.size).toBeGreaterThan(0);
    expect(prefetched).toEqual(read);
  },
);

test.each(['bfloat16', 'int8'] as const)(
  '%s experts give the same logits from the disk as from memory',
  async (dtype) => {
    const folder = scratch.folder({});
    await saveModel(await microModel({ 'moe.router': 'hash' }), folder, { dtype });
    const ids = encode('Several patches, so that several experts are read.');
    const [paged, held] = [await loadModel(folder, { inMemory: false }), await loadModel(folder, { inMemory: true })];
    expect(await logitsOf(paged, ids)).toEqual(await logitsOf(held, ids));
  },
);

test('the hidden router cannot tell ahead', async () => {
  const { prefetched, read } = await bytesTouched('hidden');
  expect([prefetched.size, read.size > 0]).toEqual([0, true]);
});
