import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  BltModel,
  generate,
  loadModelFromFiles,
  presetConfig,
  scoreText,
  serializeModel,
} from '@entropy-moe/blt-model';
import { exportModel, loadModel, pruneFiles, saveModel, upcycleFiles } from '@entropy-moe/blt-model/node';
import { useCpu } from '@entropy-moe/tensor';
import { beforeEach, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference, maxMagnitude } from '../../../tooling/testing/compare.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { digestsIn, filesIn, jsonIn, ORACLE, pack, unpack } from './stored.js';

beforeEach(() => useTestBackend());
const scratch = scratchFiles();
const STARTER = join(ROOT, 'examples/playground/public/starter');
const SPEECH =
  'We must work together with the Congress to make this country strong, and the people will be the judge. ';

async function exported(from: string, dtype: 'float32' | 'bfloat16' | 'int8') {
  const to = join(scratch.folder({}), dtype);
  await exportModel(from, to, { dtype });
  return to;
}
const weightsIn = (folder: string) => join(folder, 'model.safetensors');
const scoreOf = async (folder: string, options = {}) => scoreText(await loadModel(folder, options), SPEECH);

test('the tiny preset takes under 0.3 of its size in int8', async () => {
  const folder = scratch.folder({});
  await saveModel(BltModel.create(presetConfig('tiny')), folder);
  expect(statSync(weightsIn(await exported(folder, 'int8'))).size / statSync(weightsIn(folder)).size).toBeLessThan(0.3);
});

test('an int8 export of a trained model cuts and routes alike, and loses next to nothing', async () => {
  const wide = await exported(STARTER, 'float32');
  const narrow = await exported(wide, 'int8');
  const [before, after] = [await scoreOf(wide), await scoreOf(narrow)];
  expect([after.entropies, after.patchLengths, after.routes]).toEqual([
    before.entropies,
    before.patchLengths,
    before.routes,
  ]);
  expect(after.lossNats).not.toBe(before.lossNats);
  expect(Math.abs(after.lossNats - before.lossNats) / Math.LN2).toBeLessThan(0.005);
});

test('each int8 value is within half a step of the original, and the hash table is included', async () => {
  const folder = await exported(ORACLE, 'int8');
  expect(unpack(readFileSync(weightsIn(folder)))['model.encoder_hash_tok_embedding.weight'].dtype).toBe('I8');
  const [original, rounded] = [await loadModel(ORACLE), await loadModel(folder)];
  for (const parameter of original.parameters.list()) {
    const [values, others] = [await parameter.read(), await rounded.parameters.find(parameter.name).read()];
    const width = parameter.shape.at(-1);
    for (let at = 0; at < values.length; at += width) {
      const [row, other] = [values, others].map((all) => all.subarray(at, at + width));
      expect(maxDifference(row, other)).toBeLessThanOrEqual((1.0001 * maxMagnitude(row)) / 254);
    }
  }
});

test.each(['bfloat16', 'int8'] as const)(
  'a %s model is the same narrow, widened, on disk and in a page',
  async (dtype) => {
    const folder = await exported(STARTER, dtype);
    const { logProbs } = await scoreOf(folder);
    const files = Object.entries(filesIn(folder)).map(([name, data]) => ({ name, data }));
    const others = [
      await scoreOf(await exported(folder, 'float32')),
      await scoreOf(folder, { inMemory: false }),
      await scoreText(await loadModelFromFiles(files), SPEECH),
      await useCpu().then(() => scoreOf(folder)),
    ];
    for (const other of others) expect(maxDifference(other.logProbs, logProbs)).toBeLessThan(1e-4);
  },
);

test('narrow weights decode as their float32 values do, and count at their own size on native', async () => {
  const narrow = await exported(STARTER, 'int8');
  const wide = await exported(narrow, 'float32');
  const textOf = async (folder: string) => generate(await loadModel(folder), 'We', { maxBytes: 80, seed: 1 });
  expect(await textOf(narrow)).toBe(await textOf(wide));
  const options = { inMemory: true, memoryLimit: statSync(weightsIn(narrow)).size };
  await expect(loadModel(wide, options)).rejects.toThrow(/weights need/);
  expect((await loadModel(narrow, options)).trainable.every(({ allocated }) => allocated)).toBe(true);
});

test('exporting again, upcycling and pruning leave int8 weights as they are', async () => {
  const dense = await exported(ORACLE, 'int8');
  expect(digestsIn(await exported(dense, 'int8'))).toEqual(digestsIn(dense));
  const [sparse, pruned] = [scratch.folder({}), scratch.folder({})];
  await upcycleFiles(dense, sparse);
  await pruneFiles(sparse, pruned);
  expect(maxDifference((await scoreOf(pruned)).logProbs, (await scoreOf(dense)).logProbs)).toBeLessThan(1e-4);
});

test('only an int8 model is of version 2, and transformers is kept from misreading it', async () => {
  const marks = async (dtype) => {
    const config = jsonIn(await exported(ORACLE, dtype));
    return [config.entropy_moe.format_version, config.model_type];
  };
  expect([await marks('bfloat16'), await marks('int8')]).toEqual([
    [1, 'blt'],
    [2, 'entropy_moe'],
  ]);
});

test('a model of format version 2 keeps its loss and routes', async () => {
  const folder = join(ROOT, 'fixtures/model-v2');
  const { text, lossNats, routes } = jsonIn(folder, 'expected.json');
  const score = await scoreText(await loadModel(folder), text);
  expect([score.lossNats, score.routes]).toEqual([expect.closeTo(lossNats, 5), routes]);
});

test('rows of zeros survive, and what cannot be exported or read is named', async () => {
  const model = await microModel();
  const head = model.parameters.find('lm_head.weight');
  head.assign((await head.read()).fill(0, 0, 80).fill(1e-44, 80, 88));
  const loaded = await loadModelFromFiles(await serializeModel(model, { dtype: 'int8' }));
  expect([...(await loaded.parameters.find(head.name).read()).subarray(0, 88)]).toEqual(new Array(88).fill(0));
  expect((await scoreText(loaded, SAMPLE_TEXT)).lossNats).toBeGreaterThan(0);
  head.assign((await head.read()).fill(Number.NaN, 99, 100));
  await expect(serializeModel(model, { dtype: 'int8' })).rejects.toThrow(/lm_head.weight holds NaN/);

  const folder = await exported(ORACLE, 'int8');
  await expect(exportModel(folder, `${folder}/.`, { overwrite: true })).rejects.toThrow(/would lose the original/);
  const { 'lm_head.weight_scale': _, ...rest } = unpack(readFileSync(weightsIn(folder)));
  const damaged = scratch.folder({ ...filesIn(folder), 'model.safetensors': pack(rest) });
  await expect(loadModel(damaged)).rejects.toThrow(/lm_head.weight is I8, and its scales lm_head.weight_scale \[260\]/);
});
