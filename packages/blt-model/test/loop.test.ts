// How a text ends, what may steer it, and what a model with a template adds.
import { join } from 'node:path';
import {
  applyTemplate,
  type BltModel,
  complete,
  completeBatch,
  defaultTemperature,
  generate,
  generateBatch,
  generateStream,
  type LogitProcessor,
  logSoftmax,
  promptWarnings,
  Session,
  scoreContinuations,
} from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { END_OF_TURN, EOS, encode } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { COLOUR_MODEL, endAnswersAfter } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { COLOURS } from '../../../tooling/testing/pairs.js';
import { ROOT } from '../../../tooling/workspace.js';

let text: BltModel;
let colours: BltModel;

beforeAll(async () => {
  await useTestBackend();
  [text, colours] = [await loadModel(join(ROOT, 'fixtures/model-v2')), await loadModel(COLOUR_MODEL)];
});
beforeEach(() => {
  colours.config.template = { history: false, system: true, defaultSystem: 'Colour?' };
});
afterEach(() => vi.restoreAllMocks());

const only =
  (ids: Int32Array): LogitProcessor =>
  (logits, { length }) =>
    void logits.fill(Number.NEGATIVE_INFINITY).fill(0, ids[length], ids[length] + 1);
const HELLO = only(encode('héllo', { bos: false, eos: true }));

test('a seed gives the text that it gave in earlier releases', async () => {
  expect(await generate(text, 'the ', { seed: 1, maxBytes: 40 })).toBe(
    '*\ufffd\u001dd\u0004\ufffdsC\u0011\u0011\u0011\ufffd\u0004\ufffd`Q\u0011sJ\ufffd"id\u0011$F\ufffd8\u0011Q\u0006Z\u007f\ufffd\u0004$\ufffdsQ',
  );
});

test('each caller has its own temperature, and one answer takes the likeliest bytes', () => {
  const callers = ['library', 'server', 'command', 'trainingSample'] as const;
  expect(callers.map((caller) => defaultTemperature(caller, text.config))).toEqual([1, 1, 0.8, 0.8]);
  expect(callers.map((caller) => defaultTemperature(caller, colours.config))).toEqual([0, 0, 0, 0]);
  expect(defaultTemperature('command', colours.config, true)).toBe(0.8);
});

test.each([
  [{}, 'héllo', 'stop'],
  [{ stop: 'lo' }, 'hél', 'stop'],
  [{ stop: 'lo', maxBytes: 5 }, 'héll', 'length'],
  [{ maxBytes: 2 }, 'h', 'length'],
  [{ maxBytes: 0 }, '', 'length'],
])('with %j the text is %j, and ends by %s', async (options, expected, finishReason) => {
  const completion = await complete(text, 'a', { ...options, logitProcessors: [HELLO] });
  expect(completion).toMatchObject({ text: expected, finishReason, warnings: [] });
});

test("processors run in order, and leave the model's own log-probabilities alone", async () => {
  const seen: number[] = [];
  const logitProcessors: LogitProcessor[] = [HELLO, (logits) => void seen.push(logits.indexOf(0))];
  const [plain, steered] = [[], []];
  await complete(text, 'a', { maxBytes: 1, stopAtEos: false, onByte: (step) => void plain.push(step) });
  await complete(text, 'a', { logitProcessors, onByte: (step) => void steered.push(step) });
  expect(seen).toEqual([...encode('héllo', { bos: false }), EOS]);
  expect(steered[0].logProbs).toEqual(plain[0].logProbs);
});

test.each([
  [{ logitProcessors: [only(Int32Array.of(EOS))], stopAtEos: false }, /processors ruled out every id after 0 bytes/],
  [{ logitProcessors: [(logits) => logits.fill(Number.NaN, 9)] }, /processors gave NaN/],
  [{ logitProcessors: ['upper'] }, /logitProcessors.0: must be a function/],
  [{ signal: new AbortController() }, /signal: must be an AbortSignal/],
])('mistake %# in steering is named', async (options, message) => {
  await expect(generate(text, 'a', options)).rejects.toThrow(message);
});

describe('a signal that aborts in a later turn of the event loop', () => {
  const reason = new Error('enough');
  const endless = { maxBytes: 20_000, stopAtEos: false };
  const drain = async (stream: AsyncIterable<unknown>): Promise<void> => {
    for await (const _ of stream);
  };

  test.each<[string, (signal: AbortSignal) => Promise<unknown>]>([
    ['a text', (signal) => generate(text, 'a', { ...endless, signal })],
    ['a long prompt', (signal) => generate(text, 'a b '.repeat(100_000), { maxBytes: 1, signal })],
    ['many short ones', (signal) => drain(completeBatch(text, new Array(5000).fill('a'), { maxBytes: 1, signal }))],
  ])('stops %s and frees the caches', async (_, run) => {
    const before = tf.memory().numTensors;
    const stop = new AbortController();
    const next = vi.spyOn(Session.prototype, 'next');
    setTimeout(() => stop.abort(reason), 30);
    await expect(run(stop.signal)).rejects.toBe(reason);
    expect(next.mock.calls.filter(([ids]) => typeof ids !== 'number').length).toBeLessThan(700);
    expect(tf.memory().numTensors).toBe(before);
  });
});

describe('an answer', () => {
  test.each([undefined, 600])('is whole by default, where the longest in training is %s', async (longestAnswer) => {
    colours.config.template.longestAnswer = longestAnswer;
    endAnswersAfter(600);
    const { bytes, finishReason } = await complete(colours, '7 snow');
    expect([bytes.length, finishReason]).toEqual([600, 'stop']);
  });

  test('that never ends is cut, which every function says', async () => {
    colours.config.template.longestAnswer = 5;
    endAnswersAfter(Number.POSITIVE_INFINITY);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
    const { bytes, finishReason } = await complete(colours, '7 snow');
    expect([bytes.length, finishReason]).toEqual([266, 'length']);
    await generate(text, 'a', { maxBytes: 3 });
    expect(warn).not.toHaveBeenCalled();
    await generate(colours, '7 snow');
    for await (const _ of generateStream(colours, '7 snow'));
    for await (const _ of generateBatch(colours, ['7 snow']));
    const onWarning = vi.fn();
    await generate(colours, '7 snow', { onWarning });
    expect([...warn.mock.calls, ...onWarning.mock.calls]).toEqual(
      Array(4).fill([expect.stringMatching(/cut after 266/)]),
    );
  });

  test('to a prompt far longer than any in training comes with a warning', async () => {
    const { config } = colours;
    expect(promptWarnings(config, 'a'.repeat(2000))).toEqual([]);
    expect(promptWarnings(config, 'a'.repeat(2100))).toEqual([expect.stringMatching(/2,100 bytes.*more than 2,035/)]);
    config.template.defaultSystem = 'Colour? '.repeat(50);
    config.template.longestPrompt = applyTemplate(config.template, '299 grass').length;
    expect(promptWarnings(config, '1234567 grass')).toEqual([]);
    const onWarning = vi.fn();
    const { warnings } = await complete(colours, 'a'.repeat(40), { maxBytes: 1, onWarning });
    expect(warnings).toEqual([expect.stringMatching(/40 bytes.*more than 9,/)]);
    expect(onWarning.mock.calls).toEqual([warnings]);
    expect(promptWarnings(text.config, 'a'.repeat(9000))).toEqual([]);
  });
});

describe('scoreContinuations with a template', () => {
  test('chooses the right label, over one that it begins with too', async () => {
    const labels = [...Object.values(COLOURS), 'whi', 'bl'];
    for (const [thing, colour] of Object.entries(COLOURS)) {
      const { logProbs } = await scoreContinuations(colours, `7 ${thing}`, labels);
      expect(labels[logProbs.indexOf(Math.max(...logProbs))]).toBe(colour);
    }
  });

  test('scores the bytes of an answer and its end', async () => {
    const session = new Session(colours);
    let [fed, expected]: [Int32Array | number, number] = [applyTemplate(colours.config.template, '7 snow'), 0];
    for (const id of [...encode('blue', { bos: false }), END_OF_TURN]) {
      expected += logSoftmax(await session.next(fed))[id];
      fed = id;
    }
    session.dispose();
    const { logProbs } = await scoreContinuations(colours, [{ role: 'user', content: '7 snow' }], ['blue']);
    expect(logProbs[0]).toBeCloseTo(expected, 3);
  });

  test('cuts a long prompt, but not the template around it', async () => {
    const options = { maxContextBytes: applyTemplate(colours.config.template, '7 snow').length + 'white'.length + 1 };
    const whole = await scoreContinuations(colours, '7 snow', ['white'], options);
    expect(whole.truncated).toBe(false);
    expect(await scoreContinuations(colours, 'lost 7 snow', ['white'], options)).toEqual({ ...whole, truncated: true });
  });
});
