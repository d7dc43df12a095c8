import { ask, InputError, loadModel, saveModel, trainOnPairs } from 'entropy-moe/node';
import { expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import * as inPage from '../src/index.js';
import * as inNode from '../src/node.js';

const scratch = scratchFiles();

test('with no backend started, a task is learnt, saved, loaded and asked', async () => {
  const pairs = Array.from({ length: 300 }, (_, n) => ({
    prompt: `${n % 2 ? 'cat' : 'oak'} ${n}`,
    completion: n % 2 ? 'animal' : 'plant',
  }));
  const { model, exactMatch } = await trainOnPairs(pairs, { steps: 40 });
  expect(exactMatch).toBe(1);
  const folder = scratch.folder({});
  await saveModel(model, folder, { dtype: 'int8' });
  for (const source of [model, folder, await loadModel(folder)]) expect(await ask(source, 'cat 7000')).toBe('animal');
  await expect(loadModel('./no/such')).rejects.toThrow(InputError);
});

test('a page has the same names as Node, and is told that it has no paths', async () => {
  expect(Object.keys(inPage).sort()).toEqual(Object.keys(inNode).sort());
  await expect(inPage.saveModel(undefined, 'my-model')).rejects.toThrow(/needs a folder's handle/);
});
