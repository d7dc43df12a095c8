import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModelFromFiles, serializeModel } from '@entropy-moe/blt-model';
import {
  exportModel,
  inspectModel,
  loadModel,
  openSafetensors,
  pruneFiles,
  saveModel,
  writeSafetensors,
} from '@entropy-moe/blt-model/node';
import { loadPatcher } from '@entropy-moe/patcher/node';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { digestsIn, filesIn } from './stored.js';

const { folder, file: fileWith } = scratchFiles();
const TABLE = 'model.encoder_hash_tok_embedding.weight';
const FIXTURE = join(ROOT, 'fixtures/checkpoint-v2-checksums');

beforeAll(() => useTestBackend());

/** A safetensors file with the lowest bit of one byte of a tensor changed, which leaves its values finite. */
function damaged(data: Uint8Array, tensor: string, at = 0): Buffer {
  const file = Buffer.from(data);
  const start = 8 + file.readUInt32LE(0);
  file[start + JSON.parse(file.toString('utf8', 8, start))[tensor].data_offsets[0] + at] ^= 1;
  return file;
}

function fixtureDamagedAt(tensor: string): string {
  const files = filesIn(FIXTURE);
  return folder({ ...files, 'model.safetensors': damaged(files['model.safetensors'], tensor) });
}

const mismatch = (tensor: string): string => `model.safetensors: tensor ${tensor} does not match its checksum`;

test.each([
  ['float32', 'lm_head.weight'],
  ['bfloat16', TABLE],
  ['int8', 'lm_head.weight'],
  ['int8', 'lm_head.weight_scale'],
] as const)('one wrong bit in a %s model is refused, on disk and in a page: %s', async (dtype, tensor) => {
  const [weights, config] = await serializeModel(await microModel(), { dtype });
  const data = damaged(weights.data, tensor);
  await expect(loadModelFromFiles([{ ...weights, data }, config])).rejects.toThrow(mismatch(tensor));
  const path = folder({ [weights.name]: data, [config.name]: config.data });
  await expect(loadModel(path)).rejects.toThrow(mismatch(tensor));
  await expect(inspectModel(path)).rejects.toThrow(mismatch(tensor));
});

test('the patcher checks its own weights', async () => {
  const tensor = 'model.patcher.norm.weight';
  await expect(loadPatcher(fixtureDamagedAt(tensor))).rejects.toThrow(mismatch(tensor));
});

test('a table on disk is checked as its rows are read, by the block', async () => {
  const [model, sound] = [await microModel({ 'hash.vocabulary': 3000 }), folder({})];
  await saveModel(model, sound);
  const files = filesIn(sound);
  // A row has 32 bytes, so a block has 2,048 rows, and the last block is short.
  const path = folder({ ...files, 'model.safetensors': damaged(files['model.safetensors'], TABLE, 32 * 3000) });
  const { readRows } = (await loadModel(path, { inMemory: false })).parameters.find(TABLE);
  const values = await model.parameters.find(TABLE).read();
  for (const row of [0, 2047, 4096, 5999])
    expect(readRows(Int32Array.of(row))).toEqual(values.slice(8 * row, 8 * row + 8));
  for (const rows of [[3000], [2047, 2048], [3000]])
    expect(() => readRows(Int32Array.from(rows))).toThrow(mismatch(TABLE));
});

test('a conversion gives damage no new checksum, and leaves its target as it was', async () => {
  const [from, fresh, taken] = [fixtureDamagedAt(TABLE), join(folder({}), 'a/b'), folder(filesIn(FIXTURE))];
  await expect(exportModel(from, fresh, { dtype: 'int8' })).rejects.toThrow(mismatch(TABLE));
  await expect(pruneFiles(from, taken, { overwrite: true })).rejects.toThrow(mismatch(TABLE));
  expect([existsSync(join(fresh, '..')), digestsIn(taken)]).toEqual([false, digestsIn(FIXTURE)]);
});

test('files from before checksums open, and gain them in an export', async () => {
  const [old, exported] = [join(ROOT, 'fixtures/model-v1'), folder({})];
  await exportModel(old, exported);
  const states = await Promise.all([old, exported, FIXTURE].map(async (path) => (await inspectModel(path)).weights));
  expect(states).toEqual(['complete', 'verified', 'verified']);
});

test.each([
  ['"step":"7"', '"step":"8"', /its metadata step does not match its checksum/],
  ['"m":{', '"n":{', /tensor n does not match its checksum/],
  ['"tensors', '"tansors', /its checksums cannot be read/],
  ['version\\":1', 'version\\":2', /its checksums have version 2.*Upgrade/],
])('a header in which %s has become %s is refused', async (before, after, message) => {
  const path = join(folder({}), 'state.safetensors');
  await writeSafetensors(path, [{ name: 'm', shape: [2], read: async () => Float32Array.of(1, 2) }], { step: '7' });
  const changed = Buffer.from(readFileSync(path, 'latin1').replace(before, after), 'latin1');
  await expect(openSafetensors(fileWith('state.safetensors', changed))).rejects.toThrow(message);
});
