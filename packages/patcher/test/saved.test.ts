import { fileURLToPath } from 'node:url';
import { scoreText } from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { loadPatcher } from '@entropy-moe/patcher/node';
import { expect, test } from 'vitest';

const fixture = (name) => fileURLToPath(new URL(`../../../fixtures/${name}`, import.meta.url));

test.each(['model-v1', 'model-v2'])(
  'the patcher of %s cuts as the whole model does, with no backend started',
  async (name) => {
    const patcher = await loadPatcher(fixture(name));
    const text = 'the quiet river runs over a small stone';
    const patches = await patcher.cut(text);
    const { patchLengths } = await scoreText(await loadModel(fixture(name)), text);
    expect(patches.length).toBeGreaterThan(2);
    expect(patches.map(({ length }) => length)).toEqual(patchLengths.slice(1));
    for (const other of [text, '', '\ufeff父たち 🌍 étoile']) expect((await patcher.cut(other)).join('')).toBe(other);
  },
);

test('other folders are refused with the remedy', async () => {
  await expect(loadPatcher(fixture('blt-tiny-a'))).rejects.toThrow(/Convert it with "entropy-moe export"/);
  await expect(loadPatcher(fixture('none'))).rejects.toThrow(/no such folder/);
});

test.each(['model-v4-labels', 'checkpoint-v5'])('the newer format of %s opens too', async (name) => {
  const patcher = await loadPatcher(fixture(name));
  expect(patcher.model.parameters.list().length).toBeGreaterThan(0);
  patcher.dispose();
});
