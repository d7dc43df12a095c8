// These tests run the built worker and command, so build first.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '@entropy-moe/core';
import { loadTask } from '@entropy-moe/eval/node';
import type { Results } from '@entropy-moe/experiment';
import { compare, readResults } from '@entropy-moe/experiment/node';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { TEST_BACKEND } from '../../../tooling/testing/backend.js';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { ROOT } from '../../../tooling/workspace.js';

const BIN = join(ROOT, 'packages/cli/dist/bin.js');
const scratch = scratchFiles();

function prose(seed) {
  const random = new Random(seed);
  const words = 'the a river stone carries small boats over under quietly and morning light falls'.split(' ');
  return Array.from({ length: 2000 }, () => words[random.integer(words.length)]).join(' ');
}

const stack = (width) => ({ width, layers: 1, heads: 2, ffnWidth: 16 });
const overrides = {
  entropyModel: stack(8),
  encoder: stack(8),
  decoder: stack(8),
  global: stack(16),
  hash: { sizes: [3], vocabulary: 64 },
  entropyTraining: { steps: 10, rows: 2 },
  rows: 2,
  rowLength: 64,
  rate: 0.01,
  checkpointEvery: 20,
};
const data = scratch.file('text.txt', prose(1));
const design = { data, overrides, backend: TEST_BACKEND, steps: 60, denseSteps: 20 };
const newFolder = () => join(scratch.folder({}), 'out');
const out = newFolder();
const outcomes = ({ runs }) => runs.map(({ arm, seed, batchNats, routing }) => ({ arm, seed, batchNats, routing }));
let results: Results;

function copyOfOut() {
  const copy = newFolder();
  cpSync(out, copy, { recursive: true });
  return copy;
}

beforeAll(async () => {
  vi.stubEnv('ENTROPY_MOE_THREADS', '1');
  ({ results } = await compare({ ...design, out, arms: ['patch-count', 'hybrid', 'entropy', 'dense'], seeds: [1] }));
});

describe('a comparison', () => {
  it('continues every arm from one model on the same batches, with equal active parameters', async () => {
    const [dense, ...sparse] = results.runs;
    expect(sparse.map((run) => run.arm)).toEqual(['entropy', 'hybrid', 'patch-count']);
    expect(dense.bitsPerByte).toBeLessThan(results.base.bitsPerByte);
    for (const run of sparse) {
      expect(run.startBitsPerByte).toBeCloseTo(dense.startBitsPerByte, 5);
      expect(run.batchFingerprint).toBe(dense.batchFingerprint);
      expect(run.parameters.active).toBe(dense.parameters.active);
      expect(run.parameters.total).toBeGreaterThan(dense.parameters.total);
      expect(run.cost.peakMemoryBytes).toBeGreaterThan(2e7);
    }
    expect(new Set(results.runs.map((run) => run.bitsPerByte)).size).toBe(4);
    expect(await readResults(out)).toEqual(results);
  });

  it('separates paired half-width experts', () => {
    for (const { routing } of results.runs.slice(1)) {
      expect(routing.weightGap).toBeGreaterThan(0.005);
      expect(routing.identityError).toBeLessThan(1e-9);
    }
    expect(Math.max(...results.runs.slice(1).map(({ routing }) => routing.splitPairs))).toBeGreaterThan(0);
  });

  it('takes more seeds and tasks without training anything again', async () => {
    const copy = copyOfOut();
    const weights = join(copy, 'runs/dense-seed1/model.safetensors');
    const before = statSync(weights).mtimeMs;
    const row = { question: 'the river', choices: ['carries', 'zzzzzzz'], answer: 0 };
    const tasks = [await loadTask('mine', scratch.file('mine.jsonl', JSON.stringify(row)))];
    const more = await compare({ data, out: copy, arms: ['dense'], seeds: [2], tasks });
    expect(statSync(weights).mtimeMs).toBe(before);
    expect(outcomes(more.results).slice(0, 4)).toEqual(outcomes(results));
    expect(more.results.runs.map((run) => run.tasks.mine?.correct)).toEqual(['1', '1', '1', undefined, '1']);
    expect(more.results.runs[4].batchFingerprint).not.toBe(results.runs[0].batchFingerprint);
    expect(more.summary.tasks.map(({ baseline }) => baseline)).toEqual(['dense', 'hybrid']);
  });

  it('gives the same result from the same dense model as --init', async () => {
    const { rows, rowLength, rate } = overrides;
    const options = { data, init: join(out, 'dense'), steps: 60, overrides: { rows, rowLength, rate } };
    const again = await compare({ ...options, backend: TEST_BACKEND, out: newFolder(), arms: ['entropy'], seeds: [1] });
    expect(outcomes(again.results)).toEqual([outcomes(results)[1]]);
  });

  it.each([false, true])('runs the hash and no-experts arms, with fromScratch %s', async (fromScratch) => {
    const options = { data, overrides, backend: TEST_BACKEND, arms: ['dense', 'hash', 'no-experts'], seeds: [1] };
    const folder = fromScratch ? newFolder() : copyOfOut();
    const { results, summary } = await compare({ ...options, fromScratch, steps: 60, out: folder });
    const [dense, hash, without] = options.arms.map((arm) => results.runs.find((run) => run.arm === arm));
    expect(summary.verdict.findings[0]).toMatch(/blocks are worth/);
    expect([hash.parameters.active, hash.parameters.routers]).toEqual([dense.parameters.active, 0]);
    expect(hash.routing.activeExperts).toBe(8);
    expect(without.parameters.active).toBe(dense.parameters.active - 3 * 16 * 16 - 16);
    expect(dense.startBitsPerByte > 7.5).toBe(fromScratch);
    expect(without.bitsPerByte).toBeLessThan(results.base.bitsPerByte);
    await expect(compare({ ...options, fromScratch: !fromScratch, out: folder })).rejects.toThrow(/--from-scratch was/);
  });

  it.each([
    ['thin', {}],
    ['tiny', { 'global.width': 256 }],
  ])('takes the preset %s with the settings %j, and keeps it when carried on without them', async (preset, shape) => {
    const options = { data, backend: TEST_BACKEND, out: newFolder(), arms: ['dense'], seeds: [1] };
    await compare({ ...options, steps: 2, denseSteps: 2, overrides: { ...shape, 'entropyTraining.steps': 5 } });
    const { results } = await compare(options);
    expect([results.settings.preset, results.runs.length]).toEqual([preset, 1]);
  });

  it('trains all its runs in one precision, and refuses to go on in another', async () => {
    const options = { ...design, out: newFolder(), steps: 5, denseSteps: 5, arms: ['dense'], seeds: [1] };
    const plain = await compare({ ...options, out: newFolder(), precision: 'float32' });
    const rounded = await compare({ ...options, precision: 'bfloat16' });
    expect(JSON.stringify(rounded.results.settings)).toContain('bfloat16');
    expect(JSON.stringify(rounded.results.settings)).not.toContain('float32');
    const [a, b] = [plain, rounded].map(({ results }) => results.runs[0].bitsPerByte);
    expect(a).not.toBe(b);
    expect(a).toBeCloseTo(b, 1);
    await expect(compare({ ...options, precision: 'float32' })).rejects.toThrow(/precision/);
  });

  it('leaves the --val file out of a folder, and passes on notes, warnings and sizes', async () => {
    const source = scratch.folder({ 'train.txt': prose(1), 'valid.txt': prose(2), 'test.txt': prose(3) });
    const events = [];
    const options = { ...design, data: source, val: join(source, 'valid.txt'), steps: 2, arms: ['dense'], seeds: [1] };
    const { results } = await compare({ ...options, out: newFolder(), onProgress: (event) => events.push(event) });
    expect(events[0].notes).toEqual([expect.stringMatching(/^Left out .*valid.txt/)]);
    expect(results.settings).toMatchObject({
      data: expect.stringContaining('in 2 documents'),
      warning: expect.stringContaining('test.txt is being trained on'),
      'size of the dense model': expect.stringContaining(
        `= ${results.runs[0].parameters.total.toLocaleString('en-US')} network`,
      ),
    });
  });

  it('carries on after kill -9 and ends as an unbroken one does', async () => {
    const folder = newFolder();
    const config = scratch.file('settings.json', JSON.stringify(overrides));
    const flags = `--arms dense,entropy --seeds 1 --steps 60 --dense-steps 20 --backend ${TEST_BACKEND} --json`.split(
      ' ',
    );
    const args = [BIN, 'compare', data, '--out', folder, '--config', config, ...flags];
    const child = spawn(process.execPath, args, { stdio: 'ignore' });
    const log = join(folder, 'runs/entropy-seed1/metrics.jsonl');
    await vi.waitUntil(() => existsSync(log) && statSync(log).size > 0, { timeout: 100_000, interval: 5 });
    child.kill('SIGKILL');
    await once(child, 'exit');
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('1 of 2 runs are done');

    const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout).bitsPerByte.entropy.mean).toBe(results.runs[1].bitsPerByte);
    expect(outcomes(await readResults(folder))).toEqual(outcomes(results).slice(0, 2));
    const redrawn = spawnSync(process.execPath, [BIN, 'report', join(folder, 'results.json')], { encoding: 'utf8' });
    expect(redrawn.stdout).toBe(readFileSync(join(folder, 'report.html'), 'utf8'));
  });
});

describe("the user's own arms", () => {
  const plugins = [join(ROOT, 'examples/two-layer-router.js')];
  const fresh = { ...design, denseSteps: undefined, fromScratch: true, steps: 10, seeds: [1] };

  it('run from the command, as in the tutorial, and the folder keeps their definitions but not their code', async () => {
    const folder = newFolder();
    const run = (...args) =>
      spawnSync(process.execPath, [BIN, ...args, '--backend', TEST_BACKEND], { encoding: 'utf8' });
    const config = scratch.file('settings.json', JSON.stringify(overrides));
    const first = run(
      ...['compare', data, '--out', folder, '--config', config, '--from-scratch', '--steps=10', '--seeds=1'],
      ...[
        '--plugin',
        plugins[0],
        '--arms',
        'dense,two-layer',
        '--arm',
        'long:moe.router=entropy-hash,moe.experts=4,meanPatchLength=6',
      ],
    );
    expect(first.stdout, first.stderr).toMatch(/two-layer minus arm.*two-layer minus dense is/s);
    const { version, definitions, runs } = await readResults(folder);
    expect([version, definitions.long.overrides]).toMatchObject([3, { 'moe.experts': 4, meanPatchLength: 6 }]);
    const [own, long] = ['two-layer', 'long'].map((name) => runs.find(({ arm }) => arm === name));
    expect([own.parameters.routers, long.routing.layers[0].ranked.length]).toEqual([16 * 2 + 8 * 16, 4]);
    expect(long.routing.patches).toBeLessThan(own.routing.patches);

    const model = join(folder, 'runs/two-layer-seed1');
    expect(run('generate', model, '--max-bytes=3').stderr).toMatch(/Unknown router "two-layer".*--plugin/);
    expect(run('generate', model, '--max-bytes=3', '--plugin', plugins[0]).status).toBe(0);
    const again = { ...fresh, out: folder };
    await expect(compare(again)).rejects.toThrow(/two-layer.*--plugin/);
    await expect(compare({ ...again, arms: [{ name: 'long', router: 'hash' }] })).rejects.toThrow(/defined already/);
    const { summary } = await compare({ ...again, plugins, subject: 'long' });
    expect(summary.loss.map(({ arm, baseline }) => `${arm} ${baseline}`)).toEqual(['long dense', 'long two-layer']);
  });

  it.each([
    [{ arms: [{ name: '../up' }] }, /cannot name an arm/],
    [{ arms: [{ name: 'Dense', router: 'hash' }] }, /arm dense already/],
    [{ arms: [{ name: 'a', router: 'hash', overrides: { rows: 1 } }] }, /its own "rows"/],
    [{ arms: [{ name: 'a', router: 'hash', overrides: { 'moe.topK': 9 } }] }, /arm a cannot run.*topK/],
    [{ arms: [{ name: 'a', router: 'hash', overrides: { meanPatchLength: 6 } }] }, /--from-scratch/],
    [{ arms: ['dense'], subject: 'hash' }, /not among the arms/],
  ])('are refused before any training: %j', async (change, message) => {
    const folder = newFolder();
    await expect(compare({ ...design, out: folder, ...change })).rejects.toThrow(message);
    expect(existsSync(join(folder, 'comparison.json'))).toBe(false);
  });
});

describe('refuses', () => {
  it.each([
    [{ steps: 61, overrides: { rows: 3 } }, /rows of the dense model was 2 and is now 3.*steps of the arms was 60/],
    [
      { data: scratch.file('other.txt', prose(2)) },
      /the data has changed: it was [\d,]+ bytes in 1 document and is now/,
    ],
  ])('to carry on with a change: %#', async (change, message) => {
    const before = readFileSync(join(out, 'comparison.json'));
    await expect(compare({ ...design, out, ...change })).rejects.toThrow(message);
    expect(readFileSync(join(out, 'comparison.json'))).toEqual(before);
  });

  it.each([
    [{ arms: ['entropi'] }, /no arm "entropi"/],
    [{ seed: 1 }, /compare: unknown option "seed". Did you mean "seeds"/],
    [{ seeds: [] }, /one or more seeds/],
    [{ data: '-' }, /read only once/],
    [{ overrides: { 'continue.global.layers': 2 } }, /not a setting that arms/],
    [{ overrides: { 'moe.experts': 7 } }, /must divide/],
    [{ init: join(out, 'runs/entropy-seed1'), denseSteps: undefined, overrides: {} }, /Give --init a dense model/],
  ])('bad input before any training: %#', async (change, message) => {
    const folder = newFolder();
    await expect(compare({ ...design, out: folder, ...change })).rejects.toThrow(message);
    expect(existsSync(folder)).toBe(false);
  });

  it('a folder that holds something else', async () => {
    const folder = scratch.folder({ 'results.json': '[]' });
    await expect(compare({ ...design, out: folder })).rejects.toThrow(/holds results.json and no comparison/);
  });
});

describe('time', () => {
  it('two jobs give the losses of one, and the plan has an estimate', async () => {
    const events = [];
    const options = { ...design, out: newFolder(), arms: ['patch-count', 'hybrid', 'entropy', 'dense'], seeds: [1] };
    const two = await compare({ ...options, jobs: 2, onProgress: (event) => events.push(event) });
    expect(outcomes(two.results)).toEqual(outcomes(results));
    const order = events.map(({ type }) => type).filter((type) => type === 'begin' || type === 'finished');
    expect(order.slice(0, 4)).toEqual(['begin', 'begin', 'begin', 'finished']);
    expect(events[0].seconds).toBeGreaterThan(0);
  });

  it('warns before it starts if the arms would learn the text by heart', async () => {
    const stop = new AbortController();
    let warning: string | undefined;
    const onProgress = (event) => {
      if (event.type === 'plan') warning = event.settings.warning;
      stop.abort();
    };
    await compare({
      ...design,
      out: newFolder(),
      arms: ['dense'],
      steps: 100_000,
      signal: stop.signal,
      onProgress,
    }).catch(() => {});
    expect(warning).toContain('by heart');
  });

  it('with minutes, a far costlier arm gets fewer updates, also when it is added later', async () => {
    const { steps: _steps, denseSteps: _denseSteps, ...open } = design;
    const options = { ...open, out: newFolder(), fromScratch: true, seeds: [1], jobs: 2 };
    const first = await compare({ ...options, minutes: 0.02, arms: ['dense'] });
    const deep = { name: 'deep', router: 'entropy', overrides: { 'global.layers': 40 } };
    const { results: both, summary } = await compare({ ...options, arms: [deep] });
    const [dense, costly] = both.runs;
    expect(dense).toEqual(first.results.runs[0]);
    expect(costly.cost.trainedBytes).toBeLessThan(dense.cost.trainedBytes / 2);
    expect([both.version, both.minutes, summary.verdict.headline]).toEqual([3, 0.02, expect.stringContaining('deep')]);
    await expect(compare({ ...options, minutes: 1 })).rejects.toThrow('--minutes');
    await expect(compare({ ...design, out: newFolder(), minutes: 1 })).rejects.toThrow('Drop one');
  });
});
