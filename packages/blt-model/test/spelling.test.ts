// The aligned and labels templates on models with random weights, whose answers no training has made easy.
import {
  complete,
  generate,
  generateStream,
  scoreContinuations,
  spellerOf,
  validateConfig,
} from '@entropy-moe/blt-model';
import { BYTE_OFFSET, END_OF_TURN, encode, PAD, VOCAB_SIZE } from '@entropy-moe/core';
import { targetLogProbs, tf } from '@entropy-moe/tensor';
import { beforeAll, expect, test, vi } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microTaskModel } from '../../../tooling/testing/models.js';
import { Session } from '../src/decoding/session.js';
import { AnswerTree } from '../src/generation/answer-tree.js';
import { AlignedIds } from '../src/spelling/aligned-ids.js';
import { searchChunks } from '../src/spelling/beam.js';

beforeAll(() => useTestBackend());

const ALIGNED = {
  kind: 'aligned',
  ...{ form: 'NFC', composes: false, separator: '', tagWords: 0, longestChunk: 3, edits: [] },
  ...{
    symbols: [...'abc'],
    units: [...'xy'],
    lookahead: 1,
    repeats: true,
    preview: false,
    directions: ['forward', 'backward'],
  },
};
const labelsOf = (count) => ({ kind: 'labels', labels: Array.from({ length: count }, (_, n) => `é${n}`), ignores: [] });
const manyOf = (count) => Array.from({ length: count }, (_, n) => String.fromCodePoint(0x4e00 + n));

test.each([1, 255, 256, 700])(
  'the probabilities of %i labels add up to 1, and the answer is the likeliest',
  async (count) => {
    const spelling = labelsOf(count);
    const model = await microTaskModel(spelling);
    const { logProbs } = await scoreContinuations(model, 'a prompt', spelling.labels);
    expect(logProbs.reduce((sum, score) => sum + Math.exp(score), 0)).toBeCloseTo(1, 5);
    expect(await generate(model, 'a prompt')).toBe(spelling.labels[logProbs.indexOf(Math.max(...logProbs))]);
    for (let seed = 0; seed < 5; seed++) {
      const { text, finishReason } = await complete(model, 'x'.repeat(seed * 600), {
        temperature: 5,
        seed,
        stopAtEos: false,
      });
      expect([spelling.labels.includes(text), finishReason]).toEqual([true, 'stop']);
    }
    const [other] = (await scoreContinuations(model, 'a prompt', ['none'])).logProbs;
    expect(other).toBeCloseTo(-72 * Math.LN2);
  },
);

test('each of many labels has targets of its own', () => {
  const spelling = labelsOf(700);
  const targets = spelling.labels.map((label) => String(spellerOf(spelling).rows('a', label)[0].targets.slice(-3)));
  expect(new Set(targets).size).toBe(700);
});

test("the likeliest answer wins over a likelier first byte, and the bytes' probabilities multiply to its own", async () => {
  const tree = new AnswerTree(
    Object.entries({ aa: 0.3, ab: 0.3, b: 0.4 }).map(([text, p]) => ({
      text,
      logProb: Math.log(p),
      ids: [...encode(text, { bos: false }), END_OF_TURN],
    })),
  );
  const [a, b] = [97 + BYTE_OFFSET, 98 + BYTE_OFFSET];
  expect([tree.logProbs[a], tree.peaks[a], tree.peaks[b]].map(Math.exp)).toEqual(
    [0.6, 0.3, 0.4].map((p) => expect.closeTo(p)),
  );

  const model = await microTaskModel({ ...labelsOf(1), labels: ['aa', 'ab', 'ba', 'bb'] });
  let [text, total] = ['', 0];
  for await (const step of generateStream(model, 'hi'))
    [text, total] = [text + step.text, total + step.logProbs[step.byte + BYTE_OFFSET]];
  expect(total).toBeCloseTo((await scoreContinuations(model, 'hi', [text])).logProbs[0], 4);
});

test('processors, stops and the limit act on whole answers too', async () => {
  const model = await microTaskModel({ ...labelsOf(1), labels: ['left side', 'right side'] });
  const without = (letter) => [(logits) => logits.set([Number.NEGATIVE_INFINITY], letter.charCodeAt(0) + BYTE_OFFSET)];
  expect(await generate(model, 'a', { logitProcessors: without('l') })).toBe('right side');
  expect(await generate(model, 'a', { logitProcessors: without('r'), stop: ' ' })).toBe('left');
  expect(await complete(model, 'a', { maxBytes: 2 })).toMatchObject({ finishReason: 'length', bytes: { length: 2 } });
  const force = (logits) => logits.set([1], BYTE_OFFSET);
  await expect(generate(model, 'a', { logitProcessors: [force] })).rejects.toThrow(/no answer has/);
});

test.each([
  ['with repeats', {}],
  ['with a preview, backwards', { repeats: false, preview: true, directions: ['backward'] }],
  ['with two ids for rare symbols and actions', { symbols: [...manyOf(500), ...'abc'], units: manyOf(400) }],
])('the search follows the row that training would read, %s', async (_, more) => {
  const spelling = { ...ALIGNED, ...more };
  const ids = new AlignedIds(spelling);
  const walk = ids.walk({ tags: [], characters: [...'ab😀c', ''] }, spelling.directions[0]);
  const [first, last] = [spelling.units[0], spelling.units.at(-1)];
  const chunks = walk.characters.map(
    (character) => ({ a: [last, 'a', first], b: [], '': [last] })[character] ?? [character],
  );
  const row = ids.row(walk, chunks);

  // A model that has learnt this one row by heart, and is lost anywhere else.
  const model = await microTaskModel(spelling);
  const read = [];
  const next = vi.spyOn(Session.prototype, 'next').mockImplementation(async (more) => {
    read.push(...more);
    return new Float32Array(VOCAB_SIZE).fill(20, row.targets[read.length - 1], row.targets[read.length - 1] + 1);
  });
  const found = await searchChunks(model, ids, walk, { ...spelling, width: 4, margin: 5 }).finally(() =>
    next.mockRestore(),
  );
  expect(found.map((one) => one.chunks)).toEqual([chunks]);
  expect(read).toEqual([...row.ids]);
});

test('an aligned answer always ends, holds every unseen character, and leaves no tensor behind', async () => {
  const model = await microTaskModel(ALIGNED);
  await generate(model, 'abc');
  const before = tf.memory().numTensors;
  const { text, finishReason } = await complete(model, 'ab😀c ☃'.repeat(8));
  expect([text.replace(/[abcxy]/g, ''), finishReason]).toEqual(['😀 ☃'.repeat(8), 'stop']);
  await expect(complete(model, 'abc'.repeat(5000), { signal: AbortSignal.timeout(30) })).rejects.toThrow(/timeout/);
  expect(tf.memory().numTensors).toBe(before);
});

test('an aligned score is that of the rows in a full forward pass, averaged over the directions', async () => {
  const model = await microTaskModel(ALIGNED);
  let total = 0;
  for (const { ids, targets } of spellerOf(ALIGNED).rows('abca', 'axcay')) {
    const { logits } = model.forward(model.pack([await model.sequence(ids)]));
    total += (await targetLogProbs(logits, targets).data()).reduce(
      (sum, score, t) => sum + (targets[t] === PAD ? 0 : score),
      0,
    );
  }
  expect((await scoreContinuations(model, 'abca', ['axcay'])).logProbs[0]).toBeCloseTo(total / 2, 3);
});

test('a damaged spelling is refused by its key', async () => {
  const { config } = await microTaskModel({ ...ALIGNED, units: ['x', 'x'] });
  expect(() => validateConfig(config)).toThrow(/template.spelling.units: must not hold anything twice/);
});
