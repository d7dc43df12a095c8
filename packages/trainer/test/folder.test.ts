// What a run refuses to go on from, and to replace.
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadModel } from '@entropy-moe/blt-model/node';
import { DivergenceError, Trainer } from '@entropy-moe/trainer';
import { TrainingStopped, type TrainOptions, train } from '@entropy-moe/trainer/node';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, useTrainingCache } from '../../../tooling/testing/training.js';
import { ROOT } from '../../../tooling/workspace.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const fixture = (name: string) => join(ROOT, 'fixtures', name);
const data = fixture('checkpoint-v1/text.txt');
const RUN = fixture('checkpoint-v2-checksums');
const newOut = () => join(scratch.folder({}), 'run');

const run = (options: Partial<TrainOptions>) =>
  train({
    data,
    out: newOut(),
    steps: 4,
    skipScoring: true,
    ...options,
    overrides: { ...MICRO_RUN, ...options.overrides },
  });
const resume = (out: string) => train({ data, out, resume: true, sampleBytes: 0 });
const goOn = (init: string, options: Partial<TrainOptions> = {}) =>
  train({ data, out: newOut(), init, steps: 2, skipScoring: true, overrides: { rows: 2, rowLength: 48 }, ...options });

function copyOf(folder: string): string {
  const out = newOut();
  cpSync(folder, out, { recursive: true });
  return out;
}

function linkTo(target: string): string {
  const link = join(scratch.folder({}), 'link');
  symlinkSync(target, link);
  return link;
}

const contentOf = (folder: string) =>
  readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

function change(path: string, edit: (bytes: Buffer) => Buffer): void {
  writeFileSync(path, edit(readFileSync(path)));
}

const zeroed = (bytes: Buffer) => bytes.fill(0, bytes.length - 6000, bytes.length - 1904);

describe('checksums', () => {
  test('a checkpoint that has them goes on as it did when it was written', async () => {
    const [out, expected] = [copyOf(RUN), JSON.parse(readFileSync(join(RUN, 'expected.json'), 'utf8'))];
    expect((await resume(out)).bitsPerByte).toBeCloseTo(expected.bitsPerByte, 3);
    expect(logOf(out).map(({ loss }) => loss)).toEqual(expected.losses.map((loss: number) => expect.closeTo(loss, 3)));
  });

  test.each([
    ['tensor', zeroed],
    ['metadata', (bytes: Buffer) => Buffer.from(bytes.toString('latin1').replace('Done\\":5', 'Done\\":4'), 'latin1')],
  ])('damage to a %s is refused with nothing written, and the advice works', async (part, edit) => {
    const out = copyOf(RUN);
    change(join(out, 'checkpoint.safetensors'), edit);
    const before = contentOf(out);
    await expect(resume(out)).rejects.toThrow(
      new RegExp(`checkpoint.safetensors: (its )?${part} \\S+ does not match its checksum.*--init`),
    );
    expect(contentOf(out)).toEqual(before);
    expect((await goOn(out)).steps).toBe(2);
  });

  test('damaged frozen weights and a damaged --init model are refused with nothing written', async () => {
    const { out } = await goOn(RUN, { overrides: { rows: 2, rowLength: 48, trainOnly: 'routers' } });
    change(join(out, 'model.safetensors'), zeroed);
    const [before, other] = [contentOf(out), copyOf(RUN)];
    const mismatch = /model.safetensors: tensor \S+ does not match its checksum/;
    await expect(resume(out)).rejects.toThrow(mismatch);
    await expect(goOn(out, { out: other, overwrite: true })).rejects.toThrow(mismatch);
    expect([contentOf(out), contentOf(other)]).toEqual([before, contentOf(RUN)]);
  });
});

describe('a run without a main step', () => {
  function stopAt(type: string): Partial<TrainOptions> {
    const controller = new AbortController();
    return { signal: controller.signal, onProgress: (event) => event.type === type && controller.abort() };
  }

  async function stopped(start: (options: Partial<TrainOptions>) => Promise<unknown>, type: string): Promise<string> {
    const out = newOut();
    await expect(start({ out, ...stopAt(type) })).rejects.toThrow(TrainingStopped);
    return out;
  }

  const withFrozen = (options: Partial<TrainOptions>) =>
    goOn(RUN, { ...options, overrides: { rows: 2, rowLength: 48, trainOnly: 'experts' } });

  test.each([
    ['stopped in its entropy model', () => stopped(run, 'step')],
    ['stopped after calibrating', () => stopped(run, 'calibrated')],
    ['with frozen weights', () => stopped(withFrozen, 'calibrated')],
    ['from before the mark', async () => copyOf(fixture('checkpoint-v2-untrained'))],
  ])('is no model until it is resumed: %s', async (_, make) => {
    const [folder, out] = [await make(), newOut()];
    await expect(loadModel(folder)).rejects.toThrow(/holds no trained model/);
    await expect(goOn(folder, { out })).rejects.toThrow(/holds no trained model/);
    expect(existsSync(out)).toBe(false);
    await resume(folder);
    expect((await loadModel(folder)).config.moe.scale).not.toBeNull();
  });
});

describe('after divergence', () => {
  test.each([
    [{ 'entropyTraining.rate': 1e30 }, 'entropyTraining.rate (now 1e+30) with'],
    [{ rate: 1e30 }, 'rate (now 1e+30) with'],
    [{ rate: 1e30, optimizer: 'muon', muonRate: 7, checkpointEvery: 1 }, 'rate (now 1e+30) and muonRate (now 7) with'],
  ])('the advice names the rate, and no --init of a random or ruined model: %j', async (overrides, advice) => {
    const { message } = await run({ overrides, steps: 12 }).catch((error) => error);
    expect(message).toContain(`--overwrite and without --resume, and lower ${advice}`);
    expect(message).not.toContain('--init');
  });

  test('--init is advised if the saved model has learnt something, and works', async () => {
    const out = newOut();
    const onProgress = ({ phase, step }) => {
      if (phase !== 'main' || step !== 12) return;
      vi.spyOn(Trainer.prototype, 'step').mockRejectedValueOnce(new DivergenceError('The loss is not finite.'));
    };
    onTestFinished(() => void vi.restoreAllMocks());
    const diverging = run({ out, steps: 19, overrides: { checkpointEvery: 10 }, onProgress });
    await expect(diverging).rejects.toThrow(`--init ${out} and another --out`);
    expect(logOf((await goOn(out)).out)[0].loss).toBeLessThan(Math.log(260));
  });
});

describe('--overwrite', () => {
  function linksTo(folder: string, names: string[]): string {
    const links = scratch.folder({});
    for (const name of names) symlinkSync(join(folder, name), join(links, name));
    return links;
  }

  test.each<[string, (out: string) => object]>([
    ['--init through a link', (out) => ({ init: linkTo(out) })],
    ['--init with --out through a link', (out) => ({ init: out, out: linkTo(out) })],
    ['--init whose files are links', (out) => ({ init: linksTo(out, ['config.json', 'model.safetensors']) })],
    ['data', (out) => ({ data: join(out, 'metrics.jsonl') })],
    ['data through a link', (out) => ({ data: [data, linkTo(join(out, 'config.json'))] })],
    ['data by a pattern', (out) => ({ data: join(out, '*.jsonl') })],
    ['data in a folder of links', (out) => ({ data: linksTo(out, ['metrics.jsonl']) })],
    ['a folder of data through a link', (out) => ({ data: linkTo(join(out, '..')) })],
    ['--val', (out) => ({ val: join(out, 'entropy-metrics.jsonl') })],
    ['--targets by a pattern', (out) => ({ read: { targets: [join(out, 'm*.jsonl')] } })],
    ['--targets', (out) => ({ read: { targets: join(out, 'metrics.jsonl') } })],
  ])('spares its own input: %s', async (_, optionsFor) => {
    const out = copyOf(RUN);
    await expect(run({ out, overwrite: true, ...optionsFor(out) })).rejects.toThrow(/would (replace|be read as data)/);
    expect(contentOf(out)).toEqual(contentOf(RUN));
  });

  test('allows data in --out under a name that a run does not write', async () => {
    const out = copyOf(fixture('checkpoint-v1'));
    await run({ out, data: join(out, 'text.txt'), overwrite: true });
    expect([logOf(out).length, readFileSync(join(out, 'text.txt'), 'utf8')]).toEqual([4, readFileSync(data, 'utf8')]);
  });
});
