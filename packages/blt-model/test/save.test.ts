import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type BltModel, loadModelFromFiles, prune, scoreText, serializeModel, upcycle } from '@entropy-moe/blt-model';
import {
  loadModel,
  openSafetensors,
  pruneFiles,
  saveModel,
  upcycleFiles,
  writeSafetensors,
} from '@entropy-moe/blt-model/node';
import { FolderLock } from '@entropy-moe/tensor-files/node';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { filesIn, oracleInMetaLayout, oracleLossError, pack, under, unpack } from './stored.js';

const disk = vi.hoisted(() => ({
  /** After this many more changes to the disk, every further one fails, as if the process had been killed. */
  changesLeft: Number.POSITIVE_INFINITY,
  /** The milliseconds for which each of the next commits is held up. */
  commitDelays: [] as number[],
}));

vi.mock('node:fs/promises', async (original) => {
  const real = await original<object>();
  const mortal = (name: string) => [
    name,
    async (...args: unknown[]) => {
      const commits = name === 'rename' && String(args[0]).match(/\.saving-[\w-]+$/);
      if (commits && disk.commitDelays.length > 0) await sleep(disk.commitDelays.shift());
      if (disk.changesLeft-- <= 0) throw new Error('killed');
      return real[name](...args);
    },
  ];
  return { ...real, ...Object.fromEntries(['open', 'rename', 'link', 'copyFile', 'rm', 'mkdtemp'].map(mortal)) };
});

const { folder, file: fileWith } = scratchFiles();

beforeAll(() => useTestBackend());

async function contentOf(model: BltModel) {
  const weights = {};
  for (const parameter of model.parameters.list()) {
    weights[parameter.name] = Buffer.from((await parameter.read()).buffer).toString('base64');
  }
  return { config: model.config, weights };
}

const stored = async (path: string) => contentOf(await loadModel(path));

async function saved(model: BltModel, options = {}) {
  const path = folder({});
  await saveModel(model, path, options);
  return path;
}

describe('saveModel', () => {
  test.each([
    { 'moe.router': 'hybrid', 'moe.expertWidth': 'full', 'moe.experts': 3, 'moe.topK': 1, 'global.window': null },
    { 'moe.router': 'dense', 'patching.rule': 'stride', 'patching.maxPatchLength': 5, 'hash.sizes': [] },
    { 'encoder.layers': 2, 'encoder.crossAttendAllLayers': true, 'decoder.crossHeads': 4, 'global.kvHeads': 1 },
  ])('keeps every setting and weight, on disk and in memory %#', async (overrides) => {
    const model = await microModel(overrides);
    const expected = await contentOf(model);
    const path = await saved(model, { maxShardBytes: 20_000 });
    expect(readdirSync(path)).toContain('model.safetensors.index.json');
    expect(await stored(path)).toEqual(expected);
    const picked = (await serializeModel(model)).map(({ name, data }) => new File([data], `picked/${name}`));
    expect(await contentOf(await loadModelFromFiles(picked))).toEqual(expected);
  });

  test('bfloat16 rounds to the nearest, ties to even, and spares the entropy model and routers', async () => {
    const model = await microModel();
    const norm = model.parameters.find('model.local_decoder.norm.weight');
    const step = 2 ** -7;
    norm.assign(Float32Array.of(1 + step / 2, 1 + 1.5 * step, 1 + 0.51 * step, -1 - 0.49 * step, 0, -0, 2 - 1e-6, 3));
    const path = await saved(model, { dtype: 'bfloat16' });
    const read = await (await loadModel(path)).parameters.find(norm.name).read();
    expect(read).toEqual(Float32Array.of(1, 1 + 2 * step, 1 + step, -1, 0, -0, 2, 3));
    for (const [name, { dtype }] of Object.entries(unpack(readFileSync(join(path, 'model.safetensors'))))) {
      expect(dtype).toBe(/router|patcher/.test(name) ? 'F32' : 'BF16');
    }
  });

  test('replaces a model only when asked, and nothing else in its folder', async () => {
    const path = folder({ 'notes.txt': 'mine' });
    const model = await microModel();
    await saveModel(model, path);
    const lazy = await loadModel(path, { inMemory: false });
    await expect(saveModel(lazy, path)).rejects.toThrow(/already holds a model/);
    await expect(saveModel(lazy, join(path, 'notes.txt'))).rejects.toThrow(/is a file/);
    await saveModel(lazy, path, { overwrite: true, maxShardBytes: 20_000 });
    expect(await stored(path)).toEqual(await contentOf(model));
    await saveModel(await microModel({}, 2), path, { overwrite: true });
    expect(readdirSync(path)).toEqual(['config.json', 'model.safetensors', 'notes.txt']);
    expect(await contentOf(lazy)).toEqual(await contentOf(model));
  });

  describe.each(['a new folder', 'a new folder under two names', 'a folder that the caller has locked'])(
    'two saves at once to %s',
    (place) => {
      async function saveBoth(options = {}) {
        const [parent, alias] = [folder({}), join(folder({}), 'alias')];
        symlinkSync(parent, alias, 'junction');
        const paths = [parent, place.includes('two names') ? alias : parent].map((name) => join(name, 'model'));
        const models = [await microModel(), await microModel({ 'moe.router': 'dense' })];
        const lock = place.includes('locked') ? await FolderLock.acquire(paths[0]) : undefined;
        // Saves that overlap both find the folder empty, and then commit one after the other.
        disk.commitDelays = [100, 200];
        const outcomes = await Promise.allSettled(models.map((model, n) => saveModel(model, paths[n], options)));
        disk.commitDelays = [];
        lock?.release();
        expect(readdirSync(paths[0])).toEqual(['config.json', 'model.safetensors']);
        const errors = outcomes.map((outcome) => outcome.reason?.message);
        return { errors, found: await stored(paths[0]), contents: await Promise.all(models.map(contentOf)) };
      }

      test('the first wins whole, and the second is refused', async () => {
        const { errors, found, contents } = await saveBoth();
        expect(errors).toEqual([undefined, expect.stringMatching(/already holds a model/)]);
        expect(found).toEqual(contents[0]);
      });

      test('with overwrite, the second replaces the first', async () => {
        const { errors, found, contents } = await saveBoth({ overwrite: true });
        expect(errors).toEqual([undefined, undefined]);
        expect(found).toEqual(contents[1]);
      });
    },
  );

  test('weights that are not finite leave the folder as it was', async () => {
    const model = await microModel();
    const path = await saved(model);
    const before = filesIn(path);
    model.parameters.find('model.local_decoder.norm.weight').assign(new Float32Array(8).fill(Number.NaN));
    await expect(saveModel(model, path, { overwrite: true })).rejects.toThrow(/local_decoder\.norm\.weight holds NaN/);
    await expect(saveModel(model, join(path, 'new'), { dtype: 'bfloat16' })).rejects.toThrow(/holds NaN/);
    expect(filesIn(path)).toEqual(before);
  });

  test('a kill at any step leaves the old model or the new, and the next save works', async () => {
    const [old, fresh] = [await microModel({ 'moe.router': 'dense' }), await microModel({}, 2)];
    const contents = [await contentOf(old), await contentOf(fresh)];
    const seen: number[] = [];
    for (let finished = false; !finished; ) {
      const path = await saved(old);
      disk.changesLeft = seen.length;
      await saveModel(fresh, path, { overwrite: true, maxShardBytes: 40_000 }).catch(() => {});
      finished = disk.changesLeft >= 0;
      disk.changesLeft = Number.POSITIVE_INFINITY;
      const found = await stored(path);
      seen.push(Number(found.config.moe.router !== 'dense'));
      expect(found).toEqual(contents[seen.at(-1)]);
      await saveModel(old, path, { overwrite: true });
      expect([await stored(path), existsSync(join(path, '.saved'))]).toEqual([contents[0], false]);
    }
    expect(seen.join('')).toMatch(/^0{3,}1{5,}$/);
  });
});

describe('conversions from folder to folder', () => {
  test.each([
    ['float32', { router: 'hybrid', seed: 3 }, 'F32'],
    ['bfloat16', { expertWidth: 'full' }, 'BF16'],
    ['bfloat16', {}, 'BF16'],
    ['bfloat16', { experts: 6, topK: 3 }, 'F32'],
  ])('upcycling %s with %j equals upcycling in memory', async (dtype, options, expertDtype) => {
    const [from, to] = [await saved(await microModel({ 'moe.router': 'dense' }), { dtype }), folder({})];
    const report = await upcycleFiles(from, to, options);
    expect(await stored(to)).toEqual(await contentOf(await upcycle(await loadModel(from), options)));
    const tensors = unpack(readFileSync(join(to, 'model.safetensors')));
    expect(tensors['model.global_transformer.layers.1.mlp.experts.up_proj.weight'].dtype).toBe(expertDtype);
    expect(report.after.bytes).toBe(Object.values(tensors).reduce((sum, { data }) => sum + data.length, 0));
  });

  test('bfloat16 moves no patch and no route in upcycling, pruning or saving', async () => {
    const dense = await saved(await microModel({ 'moe.router': 'dense' }));
    const [sparse, narrow, pruned] = [folder({}), folder({}), folder({})];
    await upcycleFiles(dense, sparse);
    await upcycleFiles(dense, narrow, { dtype: 'bfloat16' });
    await pruneFiles(sparse, pruned, { dtype: 'bfloat16' });
    const cutsOf = async (path: string) => {
      const { entropies, patchLengths, routes } = await scoreText(await loadModel(path), SAMPLE_TEXT);
      return { entropies, patchLengths, routes };
    };
    for (const path of [narrow, pruned, await saved(await loadModel(sparse), { dtype: 'bfloat16' })]) {
      expect(await cutsOf(path)).toEqual(await cutsOf(sparse));
    }
  });

  test("upcycling Meta's layout keeps the oracle's loss", async () => {
    const { main, entropy } = oracleInMetaLayout();
    const to = folder({});
    await upcycleFiles(folder({ ...main, ...under('entropy_model', entropy) }), to);
    expect(await oracleLossError(await loadModel(to))).toBeLessThan(1e-4);
  });

  test('pruning in place keeps the outputs and reports the saving', async () => {
    const model = await microModel();
    const path = await saved(model);
    const size = () => statSync(join(path, 'model.safetensors')).size;
    const before = size();
    await expect(pruneFiles(path, path)).rejects.toThrow(/already holds a model/);
    const { saved: saving, after } = await pruneFiles(path, path, { overwrite: true });
    expect(await stored(path)).toEqual(await contentOf(await prune(model)));
    const [score, pruned] = [await scoreText(model, SAMPLE_TEXT), await scoreText(await loadModel(path), SAMPLE_TEXT)];
    expect(pruned.routes).toEqual(score.routes);
    expect(pruned.lossNats).toBeCloseTo(score.lossNats, 5);
    const experts = 16 - after.config.moe.kept.flat().length;
    const parameters = experts * (3 * 16 * 6 + 2);
    expect(experts).toBeGreaterThan(0);
    expect(saving).toEqual({ experts, parameters, bytes: 4 * parameters });
    expect(before - size()).toBeGreaterThanOrEqual(saving.bytes);
  });
});

test('plain tensor files keep their values and metadata', async () => {
  const path = join(folder({}), 'state.safetensors');
  const values = Float32Array.of(1, -2, 3e-40, 4, 5, 6);
  const tensor = (name: string, shape: number[]) => ({ name, shape, read: async () => values });
  await writeSafetensors(path, [tensor('m', [2, 3]), tensor('v', [6])], { step: '7' });
  await expect(writeSafetensors(path, [tensor('m', [7])])).rejects.toThrow(/do not fit/);
  const file = await openSafetensors(path);
  expect([file.metadata, [...file.tensors.keys()], await file.read('v', [6])]).toEqual([
    { step: '7' },
    ['m', 'v'],
    values,
  ]);
  await expect(file.read('m', [3, 2])).rejects.toThrow(/state\.safetensors: tensor m has shape \[2, 3\]/);
  await expect(file.read('x')).rejects.toThrow(/tensor x is missing/);
  file.close();
});

test.each([
  ['F16', [0x7bff, 0x8001, 0x3e00], [65_504, -(2 ** -24), 1.5], [0x7c00, 0xfe00]],
  ['BF16', [0x7f7f, 0x8001, 0x3fc0], [255 * 2 ** 120, -(2 ** -133), 1.5], [0x7f80, 0xffc0]],
])('%s is read to its extremes, and no further', async (dtype, bits, values, notFinite) => {
  const variants = [bits, ...notFinite.flatMap((bad) => bits.map((_, at) => bits.with(at, bad)))];
  const tensors = variants.map((halves) => ({ dtype, shape: [3], data: Buffer.from(Uint16Array.from(halves).buffer) }));
  const file = await openSafetensors(fileWith('halves.safetensors', pack({ ...tensors })));
  expect(await file.read('0')).toEqual(Float32Array.from(values));
  for (let n = 1; n < variants.length; n++) await expect(file.read(String(n))).rejects.toThrow(/NaN or infinite/);
  file.close();
});
