// Many prompts from a stream, and the shortcuts that make them cheap.
import { type BltModel, complete, completeBatch, Session } from '@entropy-moe/blt-model';
import { encode } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { logitsOf, microModel, microTaskModel, SAMPLE_TEXT } from '../../../tooling/testing/models.js';
import { rowLogits } from '../src/decoding/whole-rows.js';

const near = (values) => Array.from(values, (value) => expect.closeTo(value, 4));
let classifier: BltModel;

beforeAll(async () => {
  await useTestBackend();
  classifier = await microTaskModel({ kind: 'labels', labels: ['a', 'b', 'c'], ignores: [] });
});

async function simpleModel() {
  const model = await microModel({ 'moe.router': 'dense' });
  model.config.patching = { ...model.config.patching, rule: 'stride' };
  return model;
}

test.each([microModel, simpleModel])('rows that are packed get the logits that each gets alone', async (make) => {
  const model = await make();
  const rows = ['', 'a', SAMPLE_TEXT.slice(0, 20)].map((text) => encode(text));
  const [tensors, forward] = [tf.memory().numTensors, vi.spyOn(model, 'forward')];
  const packed = await Promise.all(rows.map((ids) => rowLogits(model, ids)));
  expect([forward.mock.calls.length, tf.memory().numTensors]).toEqual([1, tensors]);
  for (const [i, ids] of rows.entries()) expect([...packed[i]]).toEqual(near(await logitsOf(model, ids)));
});

test('a session that needs no entropies skips their model, also beside one that does not', async () => {
  const model = await simpleModel();
  const [lean, full, alone] = [Session.forLogits(model), new Session(model), new Session(model)];
  const entropies = vi.spyOn(model.entropyModel, 'entropyTensor');
  for (const [t, id] of encode('thirty bytes, past the windows').entries()) {
    const expected = near(await alone.next(id));
    if (t % 7 > 3) {
      for (const logits of await Promise.all([lean.next(id), full.next(id)])) expect([...logits]).toEqual(expected);
      continue;
    }
    await full.next(id);
    entropies.mockClear();
    expect([...(await lean.next(Int32Array.of(id)))]).toEqual(expected);
    expect(entropies).not.toHaveBeenCalled();
  }
});

test('an endless stream is read only a little ahead, in few passes, and closed when the caller leaves', async () => {
  let [read, taken, closed] = [0, 0, false];
  function* endless() {
    try {
      for (;;) yield `prompt ${read++ % 7}`;
    } finally {
      closed = true;
    }
  }
  const alone = await Promise.all([0, 1, 2, 3, 4, 5, 6].map((n) => complete(classifier, `prompt ${n}`)));
  const forward = vi.spyOn(classifier, 'forward');
  for await (const { probability } of completeBatch(classifier, endless())) {
    expect(probability).toBeCloseTo(alone[taken++ % 7].probability, 5);
    expect(read - taken).toBeLessThanOrEqual(513);
    await new Promise(setImmediate);
    if (taken === 1500) break;
  }
  expect(forward.mock.calls.length).toBeLessThan(40);
  await vi.waitFor(() => expect(closed).toBe(true));
});

test('each prompt is answered before the next comes, and a failure of the stream comes after them all', async () => {
  let answered = 0;
  async function* patient() {
    for (const [i, prompt] of ['a', 'b', 'c'].entries()) {
      await vi.waitFor(() => expect(answered).toBe(i), { interval: 1 });
      yield prompt;
    }
    throw new Error('the stream broke');
  }
  const drain = async () => {
    for await (const _ of completeBatch(classifier, patient())) answered++;
  };
  await expect(drain()).rejects.toThrow('the stream broke');
  expect(answered).toBe(3);
  await expect(completeBatch(classifier, 'a text').next()).rejects.toThrow('needs a list of prompts, but got a string');
});
