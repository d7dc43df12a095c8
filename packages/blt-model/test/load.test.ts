import { appendFileSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { generate, loadModelFromFiles, presetConfig, scoreText } from '@entropy-moe/blt-model';
import { loadModel, readModelConfig } from '@entropy-moe/blt-model/node';
import { InputError } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { ROOT } from '../../../tooling/workspace.js';
import { jsonIn, ORACLE, oracleInMetaLayout, oracleLossError, pack, under, unpack, withHeader } from './stored.js';

const { folder } = scratchFiles();
const weights = readFileSync(join(ORACLE, 'model.safetensors'));
const VERSION_1 = join(ROOT, 'fixtures/model-v1');
const HEAD = 'lm_head.weight';
const TABLE = 'model.encoder_hash_tok_embedding.weight';

beforeAll(() => useTestBackend());

function edited(change: (config) => unknown, source = ORACLE) {
  const config = jsonIn(source);
  change(config);
  return { 'config.json': JSON.stringify(config) };
}

function editedWeights(change: (tensors) => unknown) {
  const tensors = unpack(weights);
  change(tensors);
  return { 'model.safetensors': pack(tensors) };
}

const oracleWith = (files: object) => folder({ ...edited(() => {}), 'model.safetensors': weights, ...files });

describe('configs', () => {
  test("with every key left to transformers' defaults, the model is BLT-1B", async () => {
    const settings = { model_type: 'blt', encoder_config: { intermediate_size: 2816 } };
    const config = await readModelConfig(folder({ 'config.json': JSON.stringify(settings) }));
    expect(config).toEqual(presetConfig('blt-1b', { 'moe.router': 'dense', contextBytes: 4096 }));
  });

  test('old spellings are read per section', async () => {
    const files = edited((config) => {
      config.rope_theta = 1;
      Object.assign(config.global_config, { rope_parameters: undefined, rope_theta: 123, num_key_value_heads: null });
      Object.assign(config.patcher_config, { rope_parameters: undefined, rms_norm_eps: undefined, norm_eps: 1e-6 });
    });
    expect(await readModelConfig(folder(files))).toMatchObject({
      global: { ropeTheta: 123, kvHeads: null },
      entropyModel: { ropeTheta: 10_000, normEpsilon: 1e-6 },
    });
  });

  const text = readFileSync(join(ORACLE, 'config.json'), 'utf8');
  test.each([
    ['a byte-order mark', `\ufeff${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['upper-case keys', text.replace(/"\w+":/g, (key) => key.toUpperCase())],
  ])('%s changes nothing', async (_, content) => {
    expect(await readModelConfig(folder({ 'config.json': content }))).toEqual(await readModelConfig(ORACLE));
  });

  test.each([
    [edited((c) => (c.model_type = 'llama')), /not a BLT.*"llama"/],
    [edited((c) => (c.vocab_size = 256)), /vocab_size: 256 is not supported/],
    [edited((c) => (c.patching_mode = 'bpe')), /patching_mode: "bpe"/],
    [edited((c) => (c.patching_threshold = null)), /patching_threshold/],
    [edited((c) => (c.patch_in_forward = false)), /patch_in_forward/],
    [edited((c) => (c.decoder_config.hidden_act = 'gelu')), /decoder_config\.hidden_act/],
    [edited((c) => (c.global_config.rope_parameters.rope_type = 'yarn')), /global_config.*"yarn"/],
    [edited((c) => (c.global_config.hidden_size = '64')), /global_config\.hidden_size/],
    [edited((c) => (c.global_config.num_hidden_layers = 1e9)), /global\.layers/],
    [edited((c) => Object.assign(c.entropy_moe, { format_version: 99, more: 1 }), VERSION_1), /version 99.*Upgrade/],
    [edited((c) => (c.entropy_moe.windws = {}), VERSION_1), /windws/],
    [{ 'config.json': text.slice(0, 200) }, /not valid JSON/],
    [{ 'config.json': 'null' }, /expected a JSON object/],
  ])('what we cannot compute is refused %#', async (files, message) => {
    const error = await readModelConfig(folder(files)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(/config\.json: /);
    expect(error.message).toMatch(message);
  });
});

test('a sparse model of format version 1 keeps its loss and routes', async () => {
  const expected = jsonIn(VERSION_1, 'expected.json');
  const { lossNats, routes } = await scoreText(await loadModel(VERSION_1), expected.text);
  expect(lossNats).toBeCloseTo(expected.lossNats, 4);
  expect(routes).toEqual(expected.routes);
});

describe("Meta's layout", () => {
  const { main, entropy } = oracleInMetaLayout();

  test("is the same model as Hugging Face's, wherever its entropy model is", async () => {
    const beside = join(folder({ ...under('blt-1b', main), ...under('blt-entropy', entropy) }), 'blt-1b');
    const inside = { ...main, ...under('entropy_model', entropy) };
    const config = await readModelConfig(ORACLE);
    expect(await readModelConfig(folder(inside))).toEqual(config);
    expect(await readModelConfig(folder(main), { entropyModel: folder(entropy) })).toEqual(config);
    expect(await oracleLossError(await loadModel(beside, { inMemory: false }))).toBeLessThan(1e-4);
    const named = Object.entries(inside).map(([name, data]) => ({ name, data }));
    expect(await oracleLossError(await loadModelFromFiles(named))).toBeLessThan(1e-4);
  });

  test('names what is missing or unsupported', async () => {
    await expect(loadModel(join(folder(under('blt', main)), 'blt'))).rejects.toThrow(/--entropy-model/);
    await expect(loadModel(folder(entropy))).rejects.toThrow(/entropy model alone/);
    const averaging = folder(oracleInMetaLayout({ downsampling_by_pooling: 'avg' }).main);
    await expect(loadModel(averaging)).rejects.toThrow(/downsampling_by_pooling: "avg"/);
  });
});

describe('damaged weights', () => {
  const alone = (entry: object) => ({ 'model.safetensors': withHeader({ [HEAD]: entry }, Buffer.alloc(8)) });
  const pair = (range: number[]) => ({ dtype: 'F32', shape: [1], data_offsets: range });
  const notFinite = (name: string, value: number) => editedWeights((t) => t[name].data.writeFloatLE(value, 40));

  test.each([
    [{ 'model.safetensors': '' }, /model\.safetensors: the file is cut short at 0/],
    [{ 'model.safetensors': weights.subarray(0, 500) }, /model\.safetensors: .*inside its header/],
    [{ 'model.safetensors': weights.subarray(0, -1) }, /model\.safetensors: tensor \S+ ends at byte.*cut short/],
    [{ 'model.safetensors': Buffer.alloc(100, 0x7b) }, /not a safetensors file/],
    [{ 'model.safetensors': 'version https://git-lfs.github.com/spec/v1\n' }, /git lfs pull/],
    [{ 'model.safetensors': Buffer.from(weights).fill('?', 20, 40) }, /header is not valid JSON/],
    [alone({ dtype: 'F32', shape: [1e6, 1e6], data_offsets: [0, 4e12] }), /lm_head\.weight ends at byte 4000/],
    [alone({ dtype: 'F32', shape: [1e9, 1e9], data_offsets: [0, 8] }), /lm_head\.weight is given 8 bytes/],
    [alone({ dtype: 'F32', shape: [-2], data_offsets: [8, 0] }), /lm_head\.weight: shape/],
    [alone({ dtype: 'I8', shape: [8], data_offsets: [0, 8] }), /lm_head\.weight is I8/],
    [{ 'model.safetensors': withHeader({ a: pair([0, 4]), b: pair([2, 6]) }, Buffer.alloc(8)) }, /tensor b overlaps/],
    [editedWeights((t) => delete t[HEAD]), /tensor lm_head\.weight is missing/],
    [edited((c) => (c.global_config.num_hidden_layers = 2)), /safetensors: tensor \S+layers\.2\S+ has no place/],
    [edited((c) => (c.encoder_hash_byte_group_vocab = 3e8)), /safetensors: tensor \S+hash\S+ has shape \[3012, 32\]/],
    [notFinite(HEAD, Number.NaN), /safetensors: tensor lm_head\.weight holds NaN/],
    [notFinite(TABLE, Number.NEGATIVE_INFINITY), /hash_tok_embedding\.weight holds NaN or infinite/],
  ])('name the file and tensor, and leave nothing allocated %#', async (files, message) => {
    const tensors = tf.memory().numTensors;
    const error = await loadModel(oracleWith(files)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
    expect(tf.memory().numTensors).toBe(tensors);
  });

  test.each([
    [{ [HEAD]: 'b.safetensors' }, /lm_head\.weight is in b\.safetensors, and that file is missing/],
    [{ other: 'a.safetensors' }, /a\.safetensors: tensor other is missing/],
    [{ [HEAD]: '../a.safetensors' }, /in the same folder/],
  ])('a wrong index %#', async (weight_map, message) => {
    const index = { 'model.safetensors.index.json': JSON.stringify({ weight_map }) };
    await expect(loadModel(folder({ ...edited(() => {}), ...index, 'a.safetensors': weights }))).rejects.toThrow(
      message,
    );
  });

  test('a wrong path says so', async () => {
    await expect(loadModel(join(ORACLE, 'nowhere'))).rejects.toThrow(/nowhere: no such folder\.$/);
    await expect(loadModel(join(ORACLE, 'config.json'))).rejects.toThrow(/is a file/);
    await expect(loadModel(folder({}))).rejects.toThrow(/no config\.json/);
    await expect(loadModel(folder(edited(() => {})))).rejects.toThrow(/neither model\.safetensors/);
  });
});

describe('memory', () => {
  test('tables and experts on disk give the same results', async () => {
    const [loaded, lazy] = [await loadModel(VERSION_1), await loadModel(VERSION_1, { inMemory: false })];
    const onDisk = (model) => model.parameters.list().filter(({ allocated }) => !allocated).length;
    expect([onDisk(loaded), onDisk(lazy)]).toEqual([0, 7]);
    const tensors = tf.memory().numTensors;
    expect(await scoreText(lazy, SAMPLE_TEXT)).toEqual(await scoreText(loaded, SAMPLE_TEXT));
    const options = { maxBytes: 12, seed: 1 };
    expect(await generate(lazy, 'a', options)).toBe(await generate(loaded, 'a', options));
    expect(tf.memory().numTensors).toBe(tensors);
  });

  test('a model that does not fit is refused before anything is allocated', async () => {
    const tensors = tf.memory().numTensors;
    await expect(loadModel(ORACLE, { memoryLimit: 1.2e6, inMemory: true })).rejects.toThrow(/need 1\.4 MB.*1\.2 MB/);
    expect(tf.memory().numTensors).toBe(tensors);
    expect((await loadModel(ORACLE, { memoryLimit: 1.2e6 })).parameters.find(TABLE).allocated).toBe(false);
  });

  test('a table of 6 GB stays on disk, and its last row is read from past 4 GB', async () => {
    const rows = 6 * 8e6;
    const { [TABLE]: _, ...rest } = unpack(weights);
    const small = pack(rest);
    const dataStart = 8 + small.readUInt32LE(0);
    const used = small.length - dataStart;
    const header = JSON.parse(small.toString('utf8', 8, dataStart));
    header[TABLE] = { dtype: 'F32', shape: [rows, 32], data_offsets: [used, used + rows * 128] };
    const start = withHeader(header, small.subarray(dataStart));
    const path = folder({ ...edited((c) => (c.encoder_hash_byte_group_vocab = 8e6)), 'model.safetensors': start });
    // The file is sparse, so it takes no room.
    const file = join(path, 'model.safetensors');
    truncateSync(file, start.length + (rows - 1) * 128);
    appendFileSync(file, new Uint8Array(new Float32Array(32).fill(7).buffer));
    const { readRows } = (await loadModel(path)).parameters.find(TABLE);
    expect(readRows(Int32Array.of(rows - 2, rows - 1, 0))).toEqual(new Float32Array(96).fill(7, 32, 64));
    truncateSync(file, start.length);
    expect(() => readRows(Int32Array.of(5))).toThrow(/model\.safetensors: the file was cut short/);
  });
});
