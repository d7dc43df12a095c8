// Constraints, alternatives and confidence under every template, on models whose weights are random.

import {
  applyTemplate,
  complete,
  completeBatch,
  fitCalibration,
  generate,
  logSoftmax,
  Session,
  scoreContinuations,
} from '@entropy-moe/blt-model';
import { loadModel } from '@entropy-moe/blt-model/node';
import { compileConstraint } from '@entropy-moe/constraints';
import { decode, END_OF_TURN, Random } from '@entropy-moe/core';
import { tf } from '@entropy-moe/tensor';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { COLOUR_MODEL } from '../../../tooling/testing/answers.js';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { microModel, microTaskModel } from '../../../tooling/testing/models.js';
import { randomPatterns, strictText, wholly } from '../../../tooling/testing/patterns.js';
import { confidenceOf } from '../src/confidence/calibration.js';
import { familiarity, fitFamiliar } from '../src/confidence/familiarity.js';

beforeAll(() => useTestBackend());

const ALIGNED = {
  ...{ kind: 'aligned', form: 'NFC', composes: false, separator: '', tagWords: 0, longestChunk: 2, edits: [] },
  ...{ symbols: [...'abc'], units: [...'b7é'], lookahead: 1, repeats: true, preview: false, directions: ['forward'] },
};
const SPELLINGS = {
  text: undefined,
  plain: undefined,
  aligned: ALIGNED,
  'backward tokens': { ...ALIGNED, separator: ' ', directions: ['backward', 'forward'] },
  decomposed: { ...ALIGNED, composes: true, units: [...'e7\u0301'] },
  labels: { kind: 'labels', labels: ['a', 'ab', 'b', '7', 'é'], ignores: [] },
};

const modelOf = (name) => (name === 'text' ? microModel() : microTaskModel(SPELLINGS[name]));

test.each(Object.keys(SPELLINGS).slice(0, -1))(
  '%s: every answer matches a random pattern, and ends within the limit',
  async (name) => {
    const model = await modelOf(name);
    const ways = fc.constantFrom({ temperature: 0 }, { temperature: 3 }, { topK: 2 }, { best: 2 });
    await generate(model, 'a', { maxBytes: 1, onWarning() {} });
    const tensors = tf.memory().numTensors;
    await fc.assert(
      fc.asyncProperty(
        randomPatterns,
        ways,
        fc.nat(4),
        fc.constantFrom('', 'abc', 'a父'),
        fc.nat(),
        async (regex, way, spare, prompt, seed) => {
          const maxBytes = compileConstraint({ regex }).start.shortest + spare;
          const {
            bytes,
            text,
            finishReason,
            answers = [],
          } = await complete(model, prompt, { regex, maxBytes, seed, ...way });
          expect([strictText(bytes), finishReason]).toEqual([text, 'stop']);
          for (const answer of [{ text }, ...answers]) {
            expect(answer.text).toMatch(wholly(regex));
            expect(Buffer.byteLength(answer.text)).toBeLessThanOrEqual(maxBytes);
          }
        },
      ),
      { numRuns: 25 },
    );
    expect(tf.memory().numTensors).toBe(tensors);
  },
);

test.each(['text', 'plain', 'aligned'])(
  '%s: an answer is valid JSON of the schema, however long the model would go on',
  async (name) => {
    const jsonSchema = {
      properties: { n: { type: 'integer', minimum: 5 }, s: { type: 'string' } },
      required: ['n', 's'],
    };
    for await (const { text } of completeBatch(await modelOf(name), ['a', 'bc', 'cab'], { jsonSchema, maxBytes: 30 })) {
      expect(JSON.parse(text)).toEqual({ n: expect.toSatisfy((n) => n >= 5), s: expect.any(String) });
    }
  },
);

const wordsOf = (letters, length) =>
  length === 0 ? [''] : ['', ...wordsOf(letters, length - 1).flatMap((rest) => letters.map((letter) => letter + rest))];

async function expectTheLikeliest(model, texts, best, options) {
  const { logProbs } = await scoreContinuations(model, 'ab', texts);
  const all = texts
    .map((text, i) => ({ text, probability: Math.exp(logProbs[i]) }))
    .sort((a, b) => b.probability - a.probability);
  const { text, probability, answers } = await complete(model, 'ab', { best, ...options });
  expect(answers.map((answer) => answer.text)).toEqual(all.slice(0, best).map((answer) => answer.text));
  for (const [i, answer] of answers.entries()) expect(answer.probability / all[i].probability).toBeCloseTo(1, 3);
  expect({ text, probability }).toEqual(answers[0]);
}

test('the best answers are those of an exhaustive search, with their probabilities', async () => {
  const plain = await modelOf('plain');
  await expectTheLikeliest(plain, wordsOf([...'abc'], 4), 10, { regex: '[abc]{0,4}' });
  // A beam that has room for all 64 texts cannot miss one, however unlikely its beginning.
  const ofThree = wordsOf([...'abcd'], 3).filter(({ length }) => length === 3);
  await expectTheLikeliest(plain, ofThree, 32, { choices: ofThree });
  await expectTheLikeliest(await modelOf('text'), ofThree, 32, { choices: ofThree });
  const labels = await modelOf('labels');
  await expectTheLikeliest(labels, SPELLINGS.labels.labels, 9, {});
  await expectTheLikeliest(labels, ['a', 'ab', 'b'], 2, { regex: '[ab]+' });
});

test('on a trained model, they are the likeliest of all texts', async () => {
  const model = await loadModel(COLOUR_MODEL);
  const given = applyTemplate(model.config.template, '7 snow');
  // Always extending the likeliest beginning finds whole answers in the order of their probability.
  let open = [{ ids: [], logProb: 0 }];
  const exact = [];
  while (exact.length < 5) {
    const { ids, logProb } = open.shift();
    if (ids.at(-1) === END_OF_TURN) {
      exact.push({ text: strictText(decode(Int32Array.from(ids))), probability: expect.closeTo(Math.exp(logProb), 5) });
      continue;
    }
    const session = new Session(model);
    const next = logSoftmax(await session.next(Int32Array.from([...given, ...ids])).finally(() => session.dispose()));
    const longer = [...next.keys()]
      .slice(END_OF_TURN)
      .map((id) => ({ ids: [...ids, id], logProb: logProb + next[id] }));
    open = [...open, ...longer].sort((a, b) => b.logProb - a.logProb);
  }
  expect((await complete(model, '7 snow', { best: 5 })).answers).toEqual(exact);
});

test('under aligned, all the answers together have the probability of every way through the prompt', async () => {
  const model = await microTaskModel({ ...ALIGNED, units: ['x'], longestChunk: 1 });
  const { answers } = await complete(model, 'a', { best: 20 });
  // The character is skipped, copied or replaced, and the end may add a unit.
  expect(answers.map(({ text }) => text).sort()).toEqual(['', 'a', 'ax', 'x', 'xx']);
  const { logProbs } = await scoreContinuations(
    model,
    'a',
    answers.map(({ text }) => text),
  );
  for (const [i, { text, probability }] of answers.entries()) {
    // Two ways give a lone x.
    if (text === 'x') expect(Math.log(probability)).toBeGreaterThan(logProbs[i]);
    else expect(Math.log(probability)).toBeCloseTo(logProbs[i], 3);
  }
});

test('a text ends where its model would go on with something that is no part of the form', async () => {
  const model = await modelOf('text');
  for (const way of [{ temperature: 0 }, { best: 1 }])
    expect((await complete(model, 'ab', { regex: '\\d+', ...way })).text).toMatch(/^\d{1,3}$/);
});

test('the best continuations of a text end at a stop string or at the limit', async () => {
  const model = await modelOf('text');
  const greedy = await complete(model, 'ab', { temperature: 0, maxBytes: 1 });
  const { answers, probability } = await complete(model, 'ab', { best: 3, maxBytes: 1 });
  expect([answers.length, probability]).toEqual([3, expect.closeTo(greedy.probability, 6)]);
  const stop = Array.from({ length: 127 }, (_, n) => String.fromCharCode(n + 1));
  const stopped = await complete(model, 'ab', { best: 2, maxBytes: 4, stop, stopAtEos: false });
  expect(stopped).toMatchObject({ text: '', finishReason: 'stop' });
});

test.each(['plain', 'aligned', 'labels'])(
  '%s: without a calibration, confidence is the probability, and too little withholds the answer',
  async (name) => {
    const [model, regex] = [await modelOf(name), '[ab]{1,2}'];
    const answer = await complete(model, 'ab', { regex });
    expect(answer).toMatchObject({ calibrated: false, confidence: answer.probability });
    const [score] = (await scoreContinuations(model, 'ab', [answer.text])).logProbs;
    expect(Math.log(answer.probability)).toBeGreaterThan(score - 1e-3);
    expect(await complete(model, 'ab', { regex, minConfidence: answer.confidence })).toEqual(answer);
    const seen = [];
    const withheld = await complete(model, 'ab', {
      regex,
      minConfidence: 1.01 * answer.confidence,
      onByte: (byte) => void seen.push(byte),
    });
    expect([withheld, seen]).toEqual([{ ...answer, text: '', bytes: new Uint8Array(0), withheld: true }, []]);
  },
);

test.each([
  ['plain', { regex: 'a{5}', maxBytes: 4 }, /shortest text of the required form has 5 bytes, and the limit is 4/],
  ['plain', { regex: 'a', stop: 'b' }, /stop string/],
  ['plain', { regex: 'a', stopAtEos: false }, /must end/],
  ['plain', { regex: 'a', choices: ['a'] }, /one of choices, regex and jsonSchema/],
  ['plain', { regex: 'a', logitProcessors: [(logits) => logits.fill(-Infinity, 5)] }, /ruled out every id/],
  ['plain', { best: 2, temperature: 1 }, /no temperature/],
  ['plain', { best: 0 }, /best/],
  ['plain', { minConfidence: 90 }, /minConfidence/],
  ['labels', { regex: 'x+' }, /only answers with its labels, such as "a", "ab", "b", and none has the required form/],
])('%s refuses %j', async (name, options, message) => {
  await expect(complete(await modelOf(name), 'a', options)).rejects.toThrow(message);
});

test('a choice that is no label is named', async () => {
  const { text, warnings } = await complete(await modelOf('labels'), 'a', { choices: ['b', 'B'] });
  expect([text, warnings]).toEqual(['b', [expect.stringMatching(/not among the model's labels.*"B"/)]]);
});

const yearPairs = (count, first) =>
  Array.from({ length: count }, (_, n) => ({
    prompt: `Anna, ${first + (n % 50)}`,
    completion: `anna ${first + (n % 50)}`,
  }));

test('calibration undoes overconfidence, and leaves a sure model nearly sure', () => {
  const [random, training] = [new Random('calibration'), yearPairs(200, 1950)];
  const sigmoid = (x) => 1 / (1 + Math.exp(-x));
  const heldOut = yearPairs(4000, 1950).map((pair) => {
    const odds = 6 * random.uniform() - 2;
    return {
      ...pair,
      probability: sigmoid(2 * odds + 1),
      answer: random.uniform() < sigmoid(odds) ? pair.completion : '',
    };
  });
  const fitted = fitCalibration(training, heldOut);
  for (const odds of [-1, 0, 3])
    expect(confidenceOf(fitted, training[0], sigmoid(2 * odds + 1))).toBeCloseTo(sigmoid(odds), 1);
  const allRight = fitCalibration(
    training,
    training.slice(0, 48).map((pair) => ({ ...pair, probability: 1, answer: pair.completion })),
  );
  expect(confidenceOf(allRight, training[0], 1)).toSatisfy((confidence) => confidence > 0.97 && confidence < 0.999);
  expect(confidenceOf(allRight, training[0], 0.01)).toBeLessThan(0.5);
});

test.each([
  ['ANNA, 1960', 'anna 1960', true],
  ['Anna… 1960? 🌍', 'anna 1960', true],
  ['Nana, 1890', 'nana 1890', true],
  ['Anna, 1890', 'anna 1990', false],
  ['', '', false],
  [' \n', '', false],
  [',', '', false],
  ['Анна', 'анна', false],
  ['\ufffd\x01\ufffd', '', false],
])('the prompt %j with the answer %j is familiar: %s', (prompt, completion, isFamiliar) => {
  const chance = familiarity(fitFamiliar(yearPairs(2000, 1950), yearPairs(50, 1950)), { prompt, completion });
  expect(isFamiliar ? 1 - chance : chance).toBeLessThan(0.1);
});

test('where most characters are new in any prompt, another script still stands out', () => {
  const pairOf = (first) => ({ prompt: String.fromCodePoint(first, first + 1, first + 2, first + 3), completion: 'a' });
  const familiar = fitFamiliar(
    Array.from({ length: 20 }, (_, n) => pairOf(0x5000 + 4 * n)),
    [],
  );
  expect(familiar.characters).toBeNull();
  expect(familiarity(familiar, pairOf(0x5500))).toBe(1);
  expect(familiarity(familiar, pairOf(0x5d0))).toBeLessThan(0.01);
});
