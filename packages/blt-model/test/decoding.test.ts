// Batched and replayed decoding, held to the full forward pass.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BltModel,
  complete,
  completeBatch,
  generate,
  generateBatch,
  loadModelFromFiles,
  Session,
  scoreText,
  serializeModel,
} from '@entropy-moe/blt-model';
import { encode, VOCAB_SIZE } from '@entropy-moe/core';
import { registerRouter, routerNames } from '@entropy-moe/moe-router';
import { tf } from '@entropy-moe/tensor';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { logitsOf, microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { expBelowZero } from '../src/decoding/log-softmax.js';
import { SequenceState } from '../src/decoding/sequence-state.js';

beforeAll(() => useTestBackend());
afterEach(() => vi.restoreAllMocks());

const textOf = (n: number) => encode(SAMPLE_TEXT.repeat(2).slice(n, 25 + 3 * n));

/** How far the logits of appending ids one by one are from those of the full pass. */
async function errorOf(model: BltModel, ids: Int32Array, pause?: () => Promise<unknown>) {
  const session = new Session(model);
  const logits = [];
  for (const id of ids) {
    logits.push(...(await session.next(id)));
    await pause?.();
  }
  session.dispose();
  return maxDifference(logits, await logitsOf(model, ids));
}

const together = (model: BltModel, count: number) =>
  Promise.all(Array.from({ length: count }, (_, n) => errorOf(model, textOf(n))));

test.each([
  ...['dense', ...routerNames()].map((router) => ({ 'moe.router': router })),
  { 'encoder.layers': 2, 'encoder.crossAttendAllLayers': true, crossAttentionK: 3, 'global.window': null },
  { 'encoder.kvHeads': 1, 'decoder.kvHeads': 1, 'global.kvHeads': 1, 'decoder.window': 1, 'hash.sizes': [] },
])('1, 5 and 21 sequences at once each equal their own full pass with %j', async (overrides) => {
  const model = await microModel(overrides);
  const before = tf.memory().numTensors;
  for (const count of [1, 5, 21]) expect(Math.max(...(await together(model, count)))).toBeLessThan(1e-4);
  expect(tf.memory().numTensors).toBe(before);
});

test('sequences share their passes, also beside a slow one', async () => {
  const model = await microModel();
  const passes = vi.spyOn(model.decoder, 'forward');
  const slow = errorOf(model, encode('slow'), () => sleep(100));
  const errors = await Promise.all([slow, ...[1, 2, 3, 4, 5, 6].map((n) => errorOf(model, textOf(n)))]);
  expect(Math.max(...errors)).toBeLessThan(1e-4);
  const rowsPerPatch = passes.mock.calls.filter(([bytes, [memory]]) => memory.shape[0] === 2 * bytes.shape[0]);
  expect(Math.max(...rowsPerPatch.map(([bytes]) => bytes.shape[0]))).toBeGreaterThanOrEqual(5);
});

test('a session that never asks again does not block the others', async () => {
  const model = await microModel();
  const idle = new Session(model);
  await idle.next(1);
  expect(await errorOf(model, textOf(0))).toBeLessThan(1e-4);
  idle.dispose();
});

test('a byte runs no model code once its steps are recorded', async () => {
  const model = await microModel({ 'moe.router': 'hybrid' });
  const stacks = [
    vi.spyOn(model.encoder, 'encode'),
    vi.spyOn(model.global, 'forward'),
    vi.spyOn(model.decoder, 'forward'),
  ];
  await generate(model, 'Four', { maxBytes: 300, seed: 1, stopAtEos: false });
  // Once for the prompt, and once to record.
  for (const stack of stacks) expect(stack).toHaveBeenCalledTimes(2);
});

test('a recording does not outlive the weights that it read', async () => {
  const model = await microModel();
  expect(await errorOf(model, textOf(3))).toBeLessThan(1e-4);
  const held = model.parameters.list().map(({ value }) => tf.clone(value));
  model.parameters.initialize(7, { head: 3 });
  expect(await errorOf(model, textOf(3))).toBeLessThan(1e-4);
  tf.dispose(held);
});

test('a router that computes in JavaScript is called for every patch', async () => {
  registerRouter('by-hand', ({ experts }) => ({
    readsHidden: false,
    logits: ({ entropy }) =>
      tf.concat(
        Array.from(entropy, (x) =>
          tf.concat(
            Array.from({ length: experts }, (_, e) => tf.fill([1, 1], Math.sin(x * e))),
            1,
          ),
        ),
      ),
  }));
  expect(Math.max(...(await together(await microModel({ 'moe.router': 'by-hand' }), 3)))).toBeLessThan(1e-4);
});

test('forks that share their caches go their own ways in one batch', async () => {
  const model = await microModel();
  const trunk = new Session(model);
  await trunk.next(encode('Four score'));
  const ends = [' and seven', ' or so ago', ' and eight'];
  const last = async (end: string) => {
    const branch = trunk.fork();
    let logits: Float32Array;
    for (const id of encode(end, { bos: false })) logits = await branch.next(id);
    branch.dispose();
    return maxDifference(logits, (await logitsOf(model, encode(`Four score${end}`))).subarray(-VOCAB_SIZE));
  };
  expect(Math.max(...(await Promise.all(ends.map(last))))).toBeLessThan(1e-4);
});

test('generateBatch gives each prompt the text of its own seed, in order, and frees all when left early', async () => {
  const model = await microModel();
  const before = tf.memory().numTensors;
  const prompts = Array.from({ length: 40 }, (_, n) => SAMPLE_TEXT.slice(0, n % 9));
  const options = { maxBytes: 25, seed: 5, topK: 40 };
  const texts = [];
  for await (const bytes of generateBatch(model, prompts, options)) {
    texts.push(new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes, { stream: true }));
  }
  const alone = [];
  for (const [n, prompt] of prompts.entries()) alone.push(await generate(model, prompt, { ...options, seed: 5 + n }));
  expect(texts).toEqual(alone);
  for await (const _ of generateBatch(model, prompts, options)) break;
  expect(tf.memory().numTensors).toBe(before);
  await expect(generateBatch(model, ['a', 'b'], { topP: 2 }).next()).rejects.toThrow('topP');
});

test('a failed pass rejects, and the model still decodes afterwards', async () => {
  const model = await microModel();
  const session = new Session(model);
  await expect(session.next(VOCAB_SIZE)).rejects.toThrow(/260/);
  session.dispose();
  expect(await errorOf(model, textOf(1))).toBeLessThan(1e-4);
});

test('scoreText, which goes piece by piece, equals one full pass', async () => {
  const model = await microModel();
  const text = SAMPLE_TEXT.repeat(50);
  const score = await scoreText(model, text);
  const batch = model.pack([await model.sequence(encode(text))]);
  const { logits, routes } = model.forward(batch);
  const logProbs = await tf.logSoftmax(logits).data();
  const expected = batch.bytes.ids.slice(1).reduce((all, id, t) => all.concat(logProbs[t * VOCAB_SIZE + id]), []);
  expect(maxDifference(score.logProbs, expected)).toBeLessThan(1e-4);
  expect(score.patchLengths).toEqual(batch.patches.lengths);
  expect(score.routes).toEqual(await model.readRoutes(routes));
});

test('a text that never ends a patch is held in bounded memory', async () => {
  const model = await microModel();
  model.config.patching.threshold = 99;
  const before = tf.memory();
  const most = { numTensors: 0, numBytes: 0 };
  const { release } = SequenceState.prototype;
  vi.spyOn(SequenceState.prototype, 'release').mockImplementation(function (piece) {
    release.call(this, piece);
    for (const key of ['numTensors', 'numBytes']) most[key] = Math.max(most[key], tf.memory()[key] - before[key]);
  });
  await scoreText(model, 'a'.repeat(20_000));
  const forLess = most.numBytes;
  const { patchLengths } = await scoreText(model, 'a'.repeat(100_000));
  expect(patchLengths).toEqual([1, ...new Array(12).fill(8192), 100_000 - 12 * 8192]);
  expect(most.numBytes / forLess).toBeLessThan(1.01);
  expect(await errorOf(model, encode('a'.repeat(600)))).toBeLessThan(1e-4);
  expect(most.numTensors).toBeLessThan(50);
});

test.each(['float32', 'int8'] as const)(
  'a %s answer is the same to the bit alone and among 70 others',
  async (dtype) => {
    const model = await loadModelFromFiles(await serializeModel(await microModel(), { dtype }));
    const prompts = Array.from({ length: 70 }, (_, n) => SAMPLE_TEXT.slice(n % 9, n));
    const options = { maxBytes: 12, stopAtEos: false };
    const passes = vi.spyOn(model.decoder, 'forward');
    const all = [];
    for await (const completion of completeBatch(model, prompts, { ...options, seed: 0 })) all.push(completion);
    const readTogether = passes.mock.calls.filter(([bytes]) => bytes.shape[0] > 200);
    expect(readTogether.length).toBeGreaterThan(0);
    for (const [seed, prompt] of prompts.entries())
      expect(await complete(model, prompt, { ...options, seed })).toEqual(all[seed]);
  },
);

test('the logits of a session have their buffer to themselves', async () => {
  const model = await microModel();
  const sessions = [new Session(model), new Session(model)];
  for (const logits of await Promise.all(sessions.map((session) => session.next(1))))
    expect(logits.buffer.byteLength).toBe(4 * VOCAB_SIZE);
  for (const session of sessions) session.dispose();
});

test('the exponential of sampling has nine digits', () => {
  for (let x = 0; x > -40; x -= 0.0137) expect(Math.abs(expBelowZero(x) / Math.exp(x) - 1)).toBeLessThan(1e-9);
  expect([Number.NEGATIVE_INFINITY, Number.NaN].map(expBelowZero)).toEqual([0, Number.NaN]);
});
