import { loadModel, saveModel } from '@entropy-moe/blt-model/node';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());
const scratch = scratchFiles();

test('a narrow table takes its narrow size in the addon', async () => {
  const model = await microModel({ 'hash.vocabulary': 4_200_000 }, 1);
  const folder = scratch.folder({});
  await saveModel(model, folder, { dtype: 'bfloat16' });
  const reserved = () => (tf.memory() as unknown as { reservedBytes: number }).reservedBytes;
  const before = reserved();
  const loaded = await loadModel(folder, { inMemory: true });
  // The table has 67 million values.
  expect(reserved() - before).toBeLessThan(150e6);
  loaded.dispose();
  // Only now, or a wide table could take this one's place unnoticed.
  model.dispose();
});
