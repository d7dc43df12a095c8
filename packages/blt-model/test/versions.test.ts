// Each version of the model format, as a folder that is never rewritten.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { complete, generate, loadModelFromFiles } from '@entropy-moe/blt-model';
import {
  exportModel,
  inspectModel,
  loadModel,
  pruneFiles,
  readModelConfig,
  saveModel,
} from '@entropy-moe/blt-model/node';
import { loadPatcher } from '@entropy-moe/patcher/node';
import { beforeAll, expect, test } from 'vitest';
import { CALIBRATED_MODEL, SPELLED_MODELS } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { filesIn, jsonIn } from './stored.js';

const { folder } = scratchFiles();
const TURNS = { history: false, system: true, defaultSystem: 'Colour?' };

beforeAll(() => useTestBackend());

test.each([
  [1, undefined],
  [2, TURNS],
  [3, { ...TURNS, longestPrompt: 40, longestAnswer: 700 }],
  [3, { ...TURNS, longestAnswer: 0 }],
  [4, { ...TURNS, exampleHashes: [7] }],
  [4, { ...TURNS, spelling: { kind: 'labels', labels: ['A', 'a'], ignores: ['case'] } }],
])('version %i is the oldest that holds the template %j', async (version, template) => {
  const [model, path] = [await microModel(), folder({})];
  model.config.template = template;
  await saveModel(model, path);
  expect(jsonIn(path).entropy_moe.format_version).toBe(version);
  expect(jsonIn(path).eos_token_id).toBe(template ? 3 : 2);
  expect((await readModelConfig(path)).template).toStrictEqual(template);
});

test.each(['model-v3-untrained', 'checkpoint-v2-untrained'])('%s is no model to any loader', async (name) => {
  const path = join(ROOT, 'fixtures', name);
  const files = Object.entries(filesIn(path)).map(([name, data]) => ({ name, data }));
  const to = join(folder({}), 'out');
  const uses = [
    () => loadModel(path),
    () => loadModelFromFiles(files),
    () => loadPatcher(path),
    () => exportModel(path, to),
    () => pruneFiles(path, to),
  ];
  for (const use of uses) await expect(use()).rejects.toThrow(/holds no trained model.*--resume/);
  expect(existsSync(to)).toBe(false);
  const { config } = await loadModel(path, { allowUntrained: true });
  expect(await inspectModel(path)).toEqual({ config, weights: 'untrained' });
});

test("a model without checksums that was put over an untrained run's own opens", async () => {
  const [run, model] = ['checkpoint-v2-untrained', 'model-v1'].map((name) => filesIn(join(ROOT, 'fixtures', name)));
  expect((await inspectModel(folder({ ...run, ...model }))).weights).toBe('complete');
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

test.each(SPELLED_MODELS)(
  'version 4 opens with the $template template, and answers',
  async ({ template, folder, prompt, answer }) => {
    const model = await loadModel(folder);
    expect([model.config.template.spelling.kind, await generate(model, prompt)]).toEqual([template, answer]);
  },
);

test('version 4 opens with its calibration, and gives the confidences that it gave', async () => {
  const model = await loadModel(CALIBRATED_MODEL);
  for (const [prompt, confidence] of Object.entries({ '7 snow': 0.974, '7 rain': 0.096 }))
    expect(await complete(model, prompt)).toMatchObject({
      calibrated: true,
      confidence: expect.closeTo(confidence, 2),
    });
});
