import { Session, scoreContinuations, scoreText } from '@entropy-moe/blt-model';
import { EOS, encode, Random, VOCAB_SIZE } from '@entropy-moe/core';
import { routerNames } from '@entropy-moe/moe-router';
import { packIds } from '@entropy-moe/nn';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, describe, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { maxDifference } from '../../../tooling/testing/compare.js';
import { logitsOf, microModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';

beforeAll(() => useTestBackend());

const ids = encode(SAMPLE_TEXT);

async function cachedLogits(session, input, pieceLength: () => number) {
  const values = [];
  for (let at = 0; at < input.length; ) {
    const piece = input.subarray(at, at + pieceLength());
    const step = await session.feed(piece);
    values.push(...(await step.logits.data()));
    tf.dispose([step.logits, step.routes]);
    at += piece.length;
  }
  return values;
}

async function expectCacheToMatch(overrides, input = ids) {
  const model = await microModel(overrides);
  const expected = await logitsOf(model, input);
  const before = tf.memory().numTensors;
  const random = new Random(3);
  for (const pieceLength of [() => 1, () => 1 + random.integer(20)]) {
    const session = new Session(model);
    expect(maxDifference(await cachedLogits(session, input, pieceLength), expected)).toBeLessThan(1e-4);
    session.dispose();
  }
  expect(tf.memory().numTensors).toBe(before);
}

describe.each(['dense', ...routerNames()])('%s router', (router) => {
  test('later bytes and other rows leave earlier logits unchanged', async () => {
    const model = await microModel({ 'moe.router': router });
    const expected = await logitsOf(model, ids);
    const other = encode('a different row altogether');
    for (const kept of [1, 2, 7, 8, 9, 10, 40]) {
      const changed = ids.map((id, t) => (t < kept ? id : 4 + ((id * 7) % 256)));
      const logits = (await logitsOf(model, other, changed, other)).subarray(other.length * VOCAB_SIZE);
      const end = kept * VOCAB_SIZE;
      expect(maxDifference(logits.subarray(0, end), expected.subarray(0, end))).toBeLessThan(2e-5);
      expect(maxDifference(logits.subarray(0, expected.length), expected)).toBeGreaterThan(0.1);
    }
  });

  test.each(['threshold', 'monotonic', 'stride', 'space'])('cached logits equal the full pass: %s', (rule) =>
    expectCacheToMatch({ 'moe.router': router, 'patching.rule': rule }),
  );
});

test.each([
  { 'patching.maxPatchLength': 2 },
  { 'patching.minimumRise': 0.05, 'patching.maxPatchLength': null },
  { crossAttentionK: 3, 'hash.functions': 2, 'decoder.crossAttendAllLayers': false },
  { 'encoder.layers': 2, 'encoder.crossAttendAllLayers': true, 'encoder.crossHeads': 1, crossAttentionK: 1 },
  { 'encoder.kvHeads': 1, 'decoder.kvHeads': 1, 'global.kvHeads': 1, 'global.window': null, 'hash.sizes': [] },
])('cached logits equal the full pass with %j', (overrides) => expectCacheToMatch(overrides));

test('cached logits equal the full pass across documents', () =>
  expectCacheToMatch({}, packIds([encode('first text', { eos: true }), encode('x', { eos: true }), ids])));

test('byte attention does not cross an EOS', async () => {
  const { entropyModel } = await microModel();
  const after = async (text) =>
    (await entropyModel.entropies(packIds([encode(text), Int32Array.of(EOS), ids]))).slice(6);
  expect(maxDifference(await after('abcd'), await after('wxyz'))).toBeLessThan(1e-5);
});

test('the caches stop growing once the windows are full', async () => {
  const session = new Session(await microModel({ 'patching.rule': 'stride' }));
  const bytesAfterMore = async () => {
    await cachedLogits(session, ids.subarray(1, 41), () => 1);
    return tf.memory().numBytes;
  };
  expect(await bytesAfterMore()).toBe(await bytesAfterMore());
});

test('continuations scored from one cache equal whole texts, and a long prompt is cut from the left', async () => {
  const model = await microModel();
  const choices = [' and more', '!', '', ' 父'];
  const whole = async (prompt) => {
    const scores = [];
    for (const choice of choices) {
      const { logProbs } = await scoreText(model, prompt + choice);
      scores.push(logProbs.slice(prompt.length).reduce((a, b) => a + b, 0));
    }
    return scores;
  };
  const before = tf.memory().numTensors;
  const full = await scoreContinuations(model, 'Four score and seven', choices);
  expect(full.truncated).toBe(false);
  expect(maxDifference(full.logProbs, await whole('Four score and seven'))).toBeLessThan(1e-4);
  const cut = await scoreContinuations(model, 'Four score and seven', choices, { maxContextBytes: 15 });
  expect(cut.truncated).toBe(true);
  expect(maxDifference(cut.logProbs, await whole('seven'))).toBeLessThan(1e-4);
  expect(tf.memory().numTensors).toBe(before);
});
