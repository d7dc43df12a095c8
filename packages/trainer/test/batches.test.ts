import { BltModel, presetConfig } from '@entropy-moe/blt-model';
import { BOS, decode, EOS, encode } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { trainingConfig } from '@entropy-moe/trainer';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel } from '../../../tooling/testing/models.js';
import { madeUpText } from '../../../tooling/testing/training.js';
import { mainBatches } from '../src/batches/batches.js';
import { StreamEntropies } from '../src/batches/entropies.js';
import { RowOrder } from '../src/batches/row-order.js';
import { documentsOf, examplesOf, holdOut } from '../src/batches/stream.js';
import { TextDataset } from '../src/data/text/dataset.js';

beforeAll(() => useTestBackend());

function streamOf(documents: string[]) {
  const ids = packIds(documents.map((text) => encode(text, { eos: true })));
  return { ids, length: ids.length, read: (start: number, end: number) => ids.subarray(start, end) };
}
const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
const range = (count: number, from = 0) => Array.from({ length: count }, (_, i) => from + i);

test('each epoch visits every row once, inside the stream', () => {
  const visitsAll = (length: number, stride: number, epoch: number) => {
    const order = new RowOrder(length, stride, 'key');
    const count = order.rowsPerEpoch;
    const starts = range(count, epoch * count).map((row) => order.startOf(row));
    starts.sort((a, b) => a - b);
    expect(starts).toEqual(range(count).map((row) => starts[0] + row * stride));
    expect(starts[0]).toBeGreaterThanOrEqual(0);
    expect(starts[count - 1] + stride).toBeLessThan(length);
    expect(count * stride).toBeGreaterThanOrEqual(length - 2 * stride);
  };
  fc.assert(fc.property(fc.integer({ min: 41, max: 3000 }), fc.integer({ min: 2, max: 20 }), fc.nat(5), visitsAll), {
    seed: 1,
    numRuns: 40,
  });
});

test('epochs differ in order and offset, and a corpus of terabytes costs no more', () => {
  const order = new RowOrder(100_000, 256, 'key');
  const firsts = range(8).map((epoch) => order.startOf(epoch * order.rowsPerEpoch));
  expect(new Set(firsts.map((start) => start % 256)).size).toBeGreaterThan(5);
  expect(new Set(firsts.map((start) => Math.floor(start / 512))).size).toBeGreaterThan(5);
  const huge = new RowOrder(8e12, 256, 'key');
  const tenths = range(200).map((row) => Math.floor(huge.startOf(row) / 8e11));
  expect([...new Set(tenths)].sort()).toEqual(range(10));
});

test('rows part at document ends, and EOS is a target but no input', () => {
  const examples = examplesOf(streamOf(['abc', 'de', 'fgh']).ids.subarray(2, 12));
  expect(examples.map(({ ids, targets }) => [[...ids], [...targets]])).toEqual([
    [
      [102, 103],
      [103, EOS],
    ],
    [
      [BOS, 104, 105],
      [104, 105, EOS],
    ],
    [
      [BOS, 106],
      [106, 107],
    ],
  ]);
});

test('exactly the last tenth of the bytes is held out, up to the cap', () => {
  const stream = streamOf(['a'.repeat(180), 'bcdefghijklmnopqrs', 'tuv']);
  const held = (most: number) =>
    [...documentsOf(holdOut(stream, 201, most).heldOut)].map((p) => [textOf(p.bytes), p.first]);
  expect(held(1000)).toEqual([
    ['bcdefghijklmnopqrs', true],
    ['tuv', true],
  ]);
  expect(held(5)).toEqual([
    ['rs', true],
    ['tuv', true],
  ]);
  const { training } = holdOut(stream, 201, 5);
  expect(textOf(decode(training.read(0, training.length)))).toBe(`${'a'.repeat(180)}bcdefghijklmnopq`);
});

test.each(['tiny', 'small'])("a block's entropies are those of the whole text, in any company: %s", async (preset) => {
  const { entropyModel } = new BltModel(presetConfig(preset));
  entropyModel.parameters.initialize(1, { head: 4 });
  const stream = streamOf([madeUpText(2100), madeUpText(90, 1), madeUpText(1700, 2)]);
  const fresh = () => new StreamEntropies(entropyModel, stream, new Map());
  const [all] = await fresh().read([[0, stream.length]]);
  const exact = await entropyModel.entropies(stream.ids);
  expect(Math.max(...all.map((value, t) => Math.abs(value - exact[t])))).toBeLessThan(1e-4);
  const stretches: [number, number][] = [
    [3000, 3100],
    [0, 10],
    [2040, 2400],
    [stream.length - 5, stream.length],
    [700, 701],
  ];
  const expected = stretches.map(([start, end]) => all.slice(start, end));
  expect(await fresh().read(stretches)).toEqual(expected);
  for (const [i, stretch] of stretches.entries()) expect(await fresh().read([stretch])).toEqual([expected[i]]);
});

async function batchesWith(overrides: object, group = { rank: 0, size: 1 }) {
  const model = await microModel();
  const stream = streamOf(range(40).map((seed) => madeUpText(900, seed)));
  const store = new Map();
  const config = trainingConfig('tiny', { rows: 3, rowLength: 40, ...overrides });
  const entropies = new StreamEntropies(model.entropyModel, stream, store);
  return {
    model,
    store,
    next: mainBatches(new TextDataset(stream, stream, 0, 1), entropies, config, model.config, group),
  };
}

test('a step computes only the entropies that it reads', async () => {
  const { store, next } = await batchesWith({});
  await next(0);
  expect(store.size).toBeLessThanOrEqual(6);
});

test('two ranks share out the micro-batches of one process', async () => {
  const alone = await (await batchesWith({ accumulation: 4 })).next(7);
  for (const rank of [0, 1]) {
    const { next } = await batchesWith({ accumulation: 2 }, { rank, size: 2 });
    expect(await next(7)).toEqual([alone[rank], alone[2 + rank]]);
  }
});

test("the paper's rows hold a fixed number of patches", async () => {
  const { model, next } = await batchesWith({ rowUnit: 'patches', rowLength: 64 });
  for (const step of range(6)) expect(model.pack((await next(step))[0]).patches.lengths).toHaveLength(3 * 64);
});

test('the copy drill fills rows with repeats, fades, widens the window, and then leaves no trace', async () => {
  const settings = { rows: 4, rowLength: 200 };
  const [plain, drilled] = await Promise.all(
    [settings, { ...settings, copySteps: 30 }].map((some) => batchesWith(some)),
  );
  const [[before], [after]] = [await plain.next(0), await drilled.next(0)];
  /** Stretches of 16 ids that stood earlier in their sequence. */
  const repeats = (sequences) =>
    sequences.flatMap(({ ids }) => {
      const text = String.fromCharCode(...ids);
      return range(Math.max(0, text.length - 16)).filter((t) => text.indexOf(text.slice(t, t + 16)) < t);
    }).length;
  expect(repeats(after)).toBeGreaterThan(100 + repeats(before));
  expect(packIds(after.map(({ ids }) => ids))).toHaveLength(packIds(before.map(({ ids }) => ids)).length);
  for (const { ids, targets, entropies } of after) {
    expect(targets.subarray(0, -1)).toEqual(ids.subarray(1));
    expect(entropies).toHaveLength(ids.length);
  }
  const windowAt = async (step) => (await drilled.next(step))[0][0].encoderWindow;
  expect(await Promise.all([0, 20, 22, 29].map(windowAt))).toEqual([2, 2, 4, drilled.model.config.encoder.window]);
  expect((await drilled.next(20))[0]).toMatchObject((await plain.next(20))[0]);
  expect(await drilled.next(30)).toEqual(await plain.next(30));
});

test("a sequence's encoder window acts as the config's would", async () => {
  const { model, next } = await batchesWith({});
  const [sequences] = await next(0);
  const lossOf = async (some, rows) => (await some.loss(rows).lossNats.data())[0];
  const narrow = await microModel({ 'encoder.window': 2 });
  const narrowed = await lossOf(
    model,
    sequences.map((sequence) => ({ ...sequence, encoderWindow: 2 })),
  );
  expect(narrowed).toBe(await lossOf(narrow, sequences));
  expect(narrowed).not.toBe(await lossOf(model, sequences));
});
