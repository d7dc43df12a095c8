import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadModel, openSafetensors, writeSafetensors } from '@entropy-moe/blt-model/node';
import { bitsPerByte } from '@entropy-moe/eval';
import { tf } from '@entropy-moe/tensor';
import { heldOutDocuments, readMetrics, TrainingStopped, type TrainOptions, train } from '@entropy-moe/trainer/node';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { logOf, MICRO_RUN, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
const cache = useTrainingCache(scratch);
const text = madeUpText(6000);
const data = scratch.file('text.txt', text);
const newOut = () => join(scratch.folder({}), 'run');

const run = (options: Partial<TrainOptions> = {}) =>
  train({
    data,
    out: newOut(),
    steps: 12,
    sampleBytes: 0,
    ...options,
    overrides: { ...MICRO_RUN, ...options.overrides },
  });

/** A run that is stopped after a step of its main model. */
async function stoppedAt(step: number, options: Partial<TrainOptions> = {}) {
  const [out, controller] = [newOut(), new AbortController()];
  const onProgress = (p) => p.type === 'step' && p.phase === 'main' && p.step === step && controller.abort();
  await expect(run({ ...options, out, signal: controller.signal, onProgress })).rejects.toThrow(TrainingStopped);
  return out;
}

function copyOf(folder: string) {
  const out = newOut();
  fs.cpSync(folder, out, { recursive: true });
  return out;
}

let reference: Awaited<ReturnType<typeof train>>;
beforeAll(async () => {
  reference = await run();
});

describe('a run', () => {
  test('leaves a model that scores as reported on the last tenth, and a line per step', async () => {
    const tenth = Buffer.from(text).subarray(-Math.ceil(Buffer.byteLength(text) / 10));
    const model = await loadModel(reference.out);
    const expected = { bitsPerByte: reference.bitsPerByte, bytes: reference.heldOutBytes, documents: 1 };
    expect(await bitsPerByte(model, [tenth])).toEqual(expected);
    expect(await bitsPerByte(model, heldOutDocuments({ data }))).toEqual(expected);
    const lines = [];
    for await (const line of readMetrics(reference.out)) lines.push(line);
    expect(lines.map(({ step, validBytes }) => [step, validBytes])).toEqual(lines.map((_, i) => [i + 1, 96]));
    expect(lines.filter((line) => line.validationBitsPerByte).map(({ step }) => step)).toEqual([5, 10]);
  });

  test('learns nothing from the held-out text, and frees its tensors', async () => {
    const tensors = tf.memory().numTensors;
    const changed = Buffer.from(text).fill('z', Buffer.byteLength(text) - reference.heldOutBytes);
    const other = await run({ data: scratch.file('other.txt', changed), read: { raw: true } });
    expect(weightsOf(other.out)).toBe(weightsOf(reference.out));
    expect(other.bitsPerByte).not.toBe(reference.bitsPerByte);
    expect(tf.memory().numTensors).toBe(tensors);
  });

  test('scores all of --val', async () => {
    const val = scratch.file('val.jsonl', '{"text":"one river"}\n{"text":null}\n{"text":"two"}\n');
    expect((await run({ val })).heldOutBytes).toBe(12);
  });

  test('scales its default steps with the text, and keeps a threshold that was chosen by hand', async () => {
    const stepsOn = async (bytes: number) => {
      const overrides = { 'patching.threshold': 5, rowLength: 512, rows: 4 };
      const { out, steps } = await run({ data: scratch.file('t.txt', madeUpText(bytes)), steps: undefined, overrides });
      expect((await loadModel(out)).config.patching.threshold).toBe(5);
      return steps;
    };
    expect(await stepsOn(8000)).toBeGreaterThan(2 * (await stepsOn(2000)));
  });

  test.each([
    [{ overrides: { warmupStep: 3 } }, /Unknown setting "warmupStep". Did you mean "warmupSteps"/],
    [{ overrides: { 'global.layer': 3 } }, /Did you mean "global.layers"/],
    [{ overrides: { rows: 0 } }, /rows: /],
    [{ preset: 'tinny' }, /Unknown preset "tinny"/],
    [{ router: 'entrpy' }, /Unknown router "entrpy"/],
    [{ overrides: { 'global.width': 2 ** 20 } }, /needs at least .* GB of memory.*smaller --preset/],
    [{ overrides: { rows: 1e9 } }, /needs at least .* GB of memory.*raise accumulation/],
    [{ data: scratch.file('short.txt', 'Too short.') }, /Too little text.*Add text/],
    [{ overrides: { rowLength: 4000 } }, /Too little text.*smaller rowLength/],
    [{ data: scratch.file('empty.txt', '') }, /empty.txt: there is no text/],
    [{ resume: true, overwrite: true }, /Choose one of --resume and --overwrite/],
  ])('is refused before anything is written: %#', async (options, message) => {
    const out = newOut();
    await expect(run({ ...options, out })).rejects.toThrow(message);
    expect(fs.existsSync(out)).toBe(false);
  });

  test('is refused at once more text than the cache has room for', async () => {
    const huge = scratch.file('huge.txt', text);
    const { bavail, bsize } = fs.statfsSync(cache);
    // A file with a hole, which takes no space itself.
    fs.truncateSync(huge, bavail * bsize);
    await expect(run({ data: huge })).rejects.toThrow(/the data takes [\d,]+ MB there.*ENTROPY_MOE_CACHE/);
  });

  test('is refused a folder inside its data', async () => {
    const folder = scratch.folder({ 'a.txt': text });
    await expect(run({ data: folder, out: join(folder, 'runs/a') })).rejects.toThrow(/would be read as data/);
  });

  test('never replaces a run or a model unasked', async () => {
    const out = copyOf(reference.out);
    await expect(run({ out, seed: 1 })).rejects.toThrow(/already holds a run.*--resume.*--overwrite/);
    fs.rmSync(join(out, 'checkpoint.safetensors'));
    await expect(run({ out, resume: true })).rejects.toThrow(/no checkpoint to resume from/);
    expect(weightsOf(out)).toBe(weightsOf(reference.out));
    await run({ out, overwrite: true, steps: 3 });
    expect(logOf(out)).toHaveLength(3);
  });

  test('stops at a loss that is not finite, with the last checkpoint intact', async () => {
    const out = newOut();
    const overrides = { rate: 1e30, checkpointEvery: 1 };
    await expect(run({ out, overrides })).rejects.toThrow(
      /is not finite.*lower rate.*checkpoint at step \d+ is intact/,
    );
    expect((await loadModel(out)).config.moe.router).toBe('entropy');
  });
});

describe('resuming', () => {
  test.each([
    {},
    { optimizer: 'muon' },
    { inputNoise: 0.2, hashNoise: 0.5 },
    { rowUnit: 'patches', rowLength: 10, accumulation: 2 },
  ])('needs only the data, and ends as an unbroken run does: %o', async (overrides) => {
    const [unbroken, out] = [await run({ overrides }), await stoppedAt(7, { overrides })];
    const resumed = await train({ data, out, resume: true, sampleBytes: 0 });
    expect([weightsOf(out), logOf(out)]).toEqual([weightsOf(unbroken.out), logOf(unbroken.out)]);
    expect(resumed.bitsPerByte).toBe(unbroken.bitsPerByte);
  });

  test('a finished run only reports again, also from the same text saved another way', async () => {
    const out = copyOf(reference.out);
    const resaved = scratch.file('TEXT.TXT', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
    fs.rmSync(join(out, 'model.safetensors'));
    expect((await run({ out, data: resaved, resume: true })).bitsPerByte).toBe(reference.bitsPerByte);
    expect([weightsOf(out), logOf(out)]).toEqual([weightsOf(reference.out), logOf(reference.out)]);
  });

  test.each([
    [{ seed: 9, overrides: { RATE: 0.5 } }, /seed was 0 and is now 9; rate was 0.01 and is now 0.5/],
    [{ router: 'hidden' }, /moe.router was "entropy" and is now "hidden"/],
    [{ preset: 'small' }, /the preset was tiny and is now small/],
    [{ steps: 11 }, /steps was 12 and is now 11/],
    [{ overrides: { accumulation: 2 } }, /accumulation x processes was 1 x 1 and is now 2 x 1/],
    [{ data: scratch.file('more.txt', `${text}More.\n`) }, /the data has changed: it was \d+ bytes in 1 document and/],
    [{ data: scratch.file('same.txt', text.replace('river', 'rover')) }, /other text of that size/],
    [{ val: data }, /the --val data has changed: it was not given/],
    [{ init: 'elsewhere' }, /did not start from the --init model/],
  ])('names what has changed: %#', async (options, message) => {
    await expect(run({ ...options, out: reference.out, resume: true })).rejects.toThrow(message);
  });

  test('more steps before the decay give the longer run; after it, the rate warms up again', async () => {
    const [long, early] = [await run({ steps: 30 }), await stoppedAt(6)];
    await run({ out: early, steps: 30, resume: true });
    expect(weightsOf(early)).toBe(weightsOf(long.out));
    const late = copyOf(reference.out);
    await run({ out: late, steps: 40, resume: true });
    const rates = logOf(late).map(({ rate }) => rate);
    expect(rates).toHaveLength(40);
    expect(rates[12]).toBeCloseTo(rates[11] + (0.01 - rates[11]) / 4, 9);
    expect([rates[15], rates[39] < 0.003]).toEqual([0.01, true]);
  });

  test.each(['v1', 'v1-muon', 'v2', 'v3'])('checkpoint %s goes on as it did when it was written', async (name) => {
    const fixture = fileURLToPath(new URL(`../../../fixtures/checkpoint-${name}`, import.meta.url));
    const out = copyOf(fixture);
    const expected = JSON.parse(fs.readFileSync(join(fixture, 'expected.json'), 'utf8'));
    const result = await train({ data: join(fixture, '../checkpoint-v1/text.txt'), out, resume: true, sampleBytes: 0 });
    expect(logOf(out).map(({ loss }) => loss)).toEqual(expected.losses.map((loss: number) => expect.closeTo(loss, 3)));
    expect(result.bitsPerByte).toBeCloseTo(expected.bitsPerByte, 3);
  });

  test('a run with a time limit goes on with the time that version 2 stored', async () => {
    const fixture = fileURLToPath(new URL('../../../fixtures/checkpoint-v2-timed', import.meta.url));
    const [out, stop, events] = [copyOf(fixture), new AbortController(), []];
    const onProgress = (event) => events.push(event) && event.step === 7 && stop.abort();
    const options = {
      data: join(fixture, '../checkpoint-v1/text.txt'),
      out,
      resume: true,
      signal: stop.signal,
      onProgress,
    };
    await expect(train(options)).rejects.toThrow(/saved at step 7/);
    expect(events.find(({ type }) => type === 'start').seconds).toBeCloseTo(600, -2);
    const { losses } = JSON.parse(fs.readFileSync(join(fixture, 'expected.json'), 'utf8'));
    expect(logOf(out).map(({ loss }) => loss)).toEqual(losses.slice(0, 7).map((loss) => expect.closeTo(loss, 3)));
  });

  test('a later format and a damaged file are named', async () => {
    const out = copyOf(reference.out);
    const path = join(out, 'checkpoint.safetensors');
    const file = await openSafetensors(path);
    await writeSafetensors(path, file.tensors.values(), { entropy_moe_training: '{"version":99}' });
    await expect(run({ out, resume: true })).rejects.toThrow(/checkpoint.safetensors: its format is version 99/);
    fs.truncateSync(path, fs.statSync(path).size - 10);
    await expect(run({ out, resume: true })).rejects.toThrow(/checkpoint.safetensors: tensor .* cut short/);
    file.close();
  });
});

describe('a lock from another machine', () => {
  function lockedFolder() {
    const out = scratch.folder({ '.lock-0123456789ab-1-1-01234567': '' });
    return { out, beat: (time: Date) => fs.utimesSync(join(out, '.lock-0123456789ab-1-1-01234567'), time, time) };
  }

  test('holds while it beats', async () => {
    const { out, beat } = lockedFolder();
    let beats = 0;
    const onProgress = () => beat(new Date(Date.now() + 1000 * ++beats));
    await expect(run({ out, onProgress })).rejects.toThrow(/in use by a process on another machine/);
  });

  test('is taken over when it is dead, and a process that lost its lock writes no more', async () => {
    const { out, beat } = lockedFolder();
    beat(new Date(Date.now() - 3_600_000));
    const onProgress = (progress) => {
      if (progress.phase !== 'main' || progress.step !== 2) return;
      for (const name of fs.readdirSync(out)) if (name.startsWith('.lock-')) fs.rmSync(join(out, name));
    };
    await expect(run({ out, onProgress })).rejects.toThrow(/taken over by another process/);
    expect(logOf(out)).toHaveLength(2);
  });
});

describe('init', () => {
  const from = (init: string, options: Partial<TrainOptions> = {}) =>
    train({ data, out: newOut(), init, steps: 4, sampleBytes: 0, overrides: { rows: 2, rowLength: 48 }, ...options });

  test('every router starts from the dense function, on the same batches, entropy model and threshold', async () => {
    const dense = await run({ router: 'dense' });
    const start = await loadModel(dense.out);
    const files = fs.readdirSync(cache);
    const control = logOf((await from(dense.out)).out);
    for (const router of ['entropy', 'hidden']) {
      const { out } = await from(dense.out, { router });
      const model = await loadModel(out);
      expect(logOf(out)[0].loss).toBeCloseTo(control[0].loss, 5);
      expect(logOf(out).map(({ patches }) => patches)).toEqual(control.map(({ patches }) => patches));
      expect(model.config).toMatchObject({
        patching: start.config.patching,
        moe: { router, scale: expect.any(Object) },
      });
      const head = (of: typeof model) => of.entropyModel.parameters.list().at(-1).read();
      expect(await head(model)).toEqual(await head(start));
    }
    const entropies = (names: string[]) => names.filter((name) => name.endsWith('.entropies'));
    expect(entropies(fs.readdirSync(cache))).toEqual(entropies(files));
  });

  test("the paper's preset gives its recipe to any model", async () => {
    const { out } = await from(reference.out, { preset: 'paper', steps: 2, overrides: { rowLength: 16 } });
    expect(logOf(out)).toMatchObject([1, 2].map((step) => ({ step, rate: 1e-5, patches: 6 * 16 })));
  });

  test('refuses another router, another shape, and its own folder', async () => {
    await expect(from(reference.out, { router: 'hidden' })).rejects.toThrow(/cannot become hidden/);
    await expect(from(reference.out, { overrides: { 'global.layers': 3 } })).rejects.toThrow(/change the shape/);
    await expect(from(reference.out, { out: reference.out, overwrite: true })).rejects.toThrow(
      /would replace the --init/,
    );
  });
});

describe('the cache', () => {
  const cached = (ending: string) =>
    fs
      .readdirSync(cache)
      .filter((name) => name.endsWith(ending))
      .map((name) => join(cache, name));

  test('gives the same weights when it is damaged or gone', async () => {
    for (const path of cached('.entropies'))
      fs.writeFileSync(
        path,
        fs.readFileSync(path).map((byte, i) => (i % 1500 === 9 ? ~byte : byte)),
      );
    for (const path of cached('.ids')) fs.truncateSync(path, 10);
    expect(weightsOf((await run()).out)).toBe(weightsOf(reference.out));
    const onProgress = ({ type }) => type === 'calibrated' && fs.rmSync(cache, { recursive: true });
    expect(weightsOf((await run({ onProgress })).out)).toBe(weightsOf(reference.out));
  });

  test('spares a second reading of unchanged files, and sees an edit', async () => {
    const file = scratch.file('settled.txt', text);
    const reads = async () => {
      const seen = new Set();
      await run({ data: file, steps: 1, onProgress: ({ type }) => seen.add(type) });
      return seen.has('reading');
    };
    const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 60_000);
    const first = [await reads(), await reads()];
    fs.writeFileSync(file, text.replace('river', 'rover'));
    expect([...first, await reads()]).toEqual([true, false, true]);
    clock.mockRestore();
  });

  test('is trimmed to its limit, but for what the run uses', async () => {
    await run({ data: scratch.file('other.txt', madeUpText(3000, 5)), steps: 1 });
    vi.stubEnv('ENTROPY_MOE_CACHE_GB', '0');
    await run({ steps: 1 }).finally(() => vi.unstubAllEnvs());
    expect([cached('.ids').length, cached('.entropies').length]).toEqual([1, 1]);
  });
});
