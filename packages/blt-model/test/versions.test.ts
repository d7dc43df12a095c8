// Each version of the model format, as a folder that is never rewritten.
import { join } from 'node:path';
import { generate } from '@entropy-moe/blt-model';
import { loadModel, readModelConfig, saveModel } from '@entropy-moe/blt-model/node';
import { loadPatcher } from '@entropy-moe/patcher/node';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { jsonIn } from './stored.js';

const { folder } = scratchFiles();
const TURNS = { history: false, system: true, defaultSystem: 'Colour?' };

beforeAll(() => useTestBackend());

test.each([
  [1, undefined],
  [2, TURNS],
  [3, { ...TURNS, longestPrompt: 40, longestAnswer: 700 }],
  [3, { ...TURNS, longestAnswer: 0 }],
])('version %i is the oldest that holds the template %j', async (version, template) => {
  const [model, path] = [await microModel(), folder({})];
  model.config.template = template;
  await saveModel(model, path);
  expect(jsonIn(path).entropy_moe.format_version).toBe(version);
  expect((await readModelConfig(path)).template).toStrictEqual(template);
});

test.each([
  ['model-v2-template', TURNS],
  ['model-v3', { ...TURNS, longestPrompt: 22, longestAnswer: 6 }],
])('%s opens with its template, and answers', async (name, template) => {
  const path = join(ROOT, 'fixtures', name);
  const model = await loadModel(path);
  expect(model.config.template).toStrictEqual(template);
  expect(await generate(model, '7 snow', { temperature: 0 })).toBe('white');
  expect((await loadPatcher(path)).config).toEqual(model.config.patching);
});
