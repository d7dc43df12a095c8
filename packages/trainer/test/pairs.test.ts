import { join } from 'node:path';
import { applyTemplate, generate } from '@entropy-moe/blt-model';
import { loadModel, readModelConfig } from '@entropy-moe/blt-model/node';
import { decode, decodeTurns, END_OF_TURN, encodeTurns, PAD, Random } from '@entropy-moe/core';
import { evaluatePairs } from '@entropy-moe/eval';
import { trainingConfig } from '@entropy-moe/trainer';
import { previewTraining, TrainingStopped, type TrainResult, train } from '@entropy-moe/trainer/node';
import { beforeAll, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import { asJsonLines, COLOUR_RUN, COLOUR_STEPS, colourPairs } from '../../../tooling/testing/pairs.js';
import { logOf, madeUpText, useTrainingCache, weightsOf } from '../../../tooling/testing/training.js';
import { mainBatches } from '../src/batches/batches.js';
import { answerTargets } from '../src/data/pairs/batches.js';
import { PairDataset } from '../src/data/pairs/dataset.js';
import { readExample, storeExample } from '../src/data/pairs/encoding.js';
import { chooseSettings } from '../src/settings/settings.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const newOut = () => join(scratch.folder({}), 'run');
const chat = (...texts) => texts.map((content, i) => ({ role: i % 2 ? 'assistant' : 'user', content }));
const spelt = (bytes) => Buffer.from(bytes).toString();
const fileOf = (records) => scratch.file('pairs.jsonl', asJsonLines(records));

function streamOf(chats) {
  const ids = Int32Array.from(chats.flatMap((messages) => [...storeExample(messages)]));
  return { length: ids.length, read: (start, end) => ids.slice(start, end) };
}
const datasetOf = (data, val) => PairDataset.of(data, val, chooseSettings({}));
const promptsOf = (examples) => [...examples.pairs()].map(({ messages }) => spelt(messages[0].content));

const pairs = colourPairs(300);
const data = fileOf(pairs);
const options = { data, template: 'plain', steps: COLOUR_STEPS, overrides: COLOUR_RUN };
let result: TrainResult;

beforeAll(async () => {
  result = await train({ ...options, out: newOut() });
});

test('a task is learnt, and the saved model answers by its template', async () => {
  expect(result).toMatchObject({ exactMatch: 1, characterErrorRate: 0, completions: 30, warnings: [] });
  expect(result.sample).toContain(`right   ${result.answers[0].completion}`);
  const model = await loadModel(result.out);
  expect(await generate(model, '77 snow')).toBe('white');
  // It has seen neither earlier turns nor a system message, so they are left out.
  expect(await generate(model, [{ role: 'system', content: 'Hi' }, ...chat('1 sky', 'blue', '5 coal')])).toBe('black');
  expect(await generate(model, '77 snow', { stop: ['itz', 'te'] })).toBe('whi');
  const wrong = await evaluatePairs(model, [
    { prompt: '77 snow', completion: 'whi😀e' },
    { prompt: '5 coal', completion: 'black' },
  ]);
  expect(wrong).toMatchObject({ exactMatch: 0.5, characterErrorRate: 0.1, bytes: 15, completions: 2 });
});

test('a stored model still answers by its template', async () => {
  const model = await loadModel(join(import.meta.dirname, '../../../fixtures/model-v2-template'));
  expect(model.config.template).toEqual({ history: false, system: true, defaultSystem: 'Colour?' });
  expect(spelt(decode(applyTemplate(model.config.template, '7 snow')))).toBe('sColour?u7 snowa');
  for (const { prompt, completion } of pairs.slice(0, 8)) expect(await generate(model, prompt)).toBe(completion);
});

test('the same pairs in another layout give the same weights, also after a stop', async () => {
  const csv = scratch.file(
    'pairs.csv',
    `prompt,completion\n${pairs.map((pair) => `${Object.values(pair)}\n`).join('')}`,
  );
  const stop = new AbortController();
  const onProgress = ({ phase, step }) => void (phase === 'main' && step === 70 && stop.abort());
  const out = newOut();
  await expect(train({ ...options, data: csv, out, signal: stop.signal, onProgress })).rejects.toThrow(TrainingStopped);
  await train({ data: csv, out, resume: true });
  expect(weightsOf(out)).toBe(weightsOf(result.out));
});

test('--init takes a model from text to pairs, and back', async () => {
  const text = scratch.file('text.txt', madeUpText(4000));
  const base = await train({ ...options, template: 'auto', data: text, steps: 20, out: newOut() });
  const { rows, rowLength, rate } = COLOUR_RUN;
  const tuned = await train({ ...options, overrides: { rows, rowLength, rate }, init: base.out, out: newOut() });
  expect(tuned.exactMatch).toBe(1);
  const back = await train({ data: text, steps: 2, init: tuned.out, out: newOut() });
  expect(await readModelConfig(back.out)).not.toHaveProperty('template');
});

test('only the answers and their ends are targets', () => {
  const ids = encodeTurns([{ role: 'system', content: 's' }, ...chat('q', 'ab', 'r', 'c')]);
  const targets = answerTargets(ids, readExample(ids).turns);
  expect(targets.every((target, t) => target === PAD || target === ids[t + 1])).toBe(true);
  expect(spelt(decode(targets))).toBe('abc');
  expect(targets.filter((target) => target === END_OF_TURN)).toHaveLength(2);
  const [{ validBytes }] = logOf(result.out);
  expect(validBytes).toBeLessThan(COLOUR_RUN.rows * COLOUR_RUN.rowLength * 0.4);
});

test('no text can forge a turn', () => {
  const content = Uint8Array.from({ length: 512 }, (_, i) => (i % 2 ? 97 : i / 2));
  const ids = applyTemplate({ history: true, system: true, defaultSystem: null }, content);
  expect(decodeTurns(ids)).toEqual([{ role: 'user', content }]);
});

test('an epoch has every example once and whole, in shuffled order', async () => {
  const chats = pairs.map(({ prompt, completion }) => chat(prompt, completion));
  const dataset = datasetOf(streamOf(chats), streamOf(chats));
  const entropies = { read: async (stretches) => stretches.map(([start, end]) => new Float32Array(end - start)) };
  const batches = mainBatches(
    dataset,
    entropies,
    trainingConfig('tiny', { rows: 1, rowLength: 64 }),
    {},
    { rank: 0, size: 1 },
  );
  const seen = [];
  for (let step = 0; seen.length < pairs.length; step++) {
    for (const { ids } of (await batches(step))[0]) seen.push(spelt(decode(ids)));
  }
  const expected = pairs.map(({ prompt, completion }) => `u${prompt}a${completion}`);
  expect(seen.slice(0, pairs.length).sort()).toEqual(expected.toSorted());
  expect(seen.slice(0, 20)).not.toEqual(expected.slice(0, 20));
});

test('the held-out examples are spread over a sorted file, whatever its order, and share no prompt with the rest', () => {
  const chats = Array.from({ length: 2000 }, (_, n) => chat(String(n >> 1), String(n)));
  const { training, heldOut } = datasetOf(streamOf(chats));
  const held = promptsOf(heldOut);
  expect([training.count, held.length]).toEqual([1800, 200]);
  for (const quarter of [0, 1, 2, 3])
    expect(held.filter((n) => Math.floor(n / 250) === quarter).length).toBeGreaterThan(25);
  expect(promptsOf(training).filter((prompt) => held.includes(prompt))).toEqual([]);
  const shuffled = datasetOf(streamOf(new Random(1).shuffle([...chats])));
  expect(promptsOf(shuffled.heldOut)).toEqual(held);

  const onePrompt = datasetOf(streamOf(chats.map(([, answer]) => chat('A poem', answer.content))));
  expect(onePrompt.heldOut.count).toBe(200);
});

test('the template records what the examples had', async () => {
  const system = { role: 'system', content: 'Name the colour.' };
  const records = pairs.map(({ prompt, completion }) => ({
    messages: [system, ...chat('Hi', 'Hello', prompt, completion)],
  }));
  const { template } = (await previewTraining({ data: fileOf(records), out: newOut() })).settings.model;
  expect(template).toEqual({
    history: true,
    system: true,
    defaultSystem: system.content,
    longestPrompt: 42,
    longestAnswer: 5,
    exampleHashes: Array(64).fill(expect.any(Number)),
  });
  expect(applyTemplate(template, chat('a', 'b', 'c'))).toEqual(encodeTurns([system, ...chat('a', 'b', 'c')], true));
});

test('examples that are too long are counted, and too few or mixed ones refused', async () => {
  const preview = (more) => previewTraining({ data, out: newOut(), ...more });
  const long = [3000, 100_000].map((length) => ({ prompt: 'a', completion: 'b'.repeat(length) }));
  const { warnings, trainingIds } = await preview({ data: fileOf([...long, ...pairs]) });
  expect(warnings).toEqual([
    expect.stringMatching(/^Left out 2 examples longer than 2,048 .*100,007 bytes.*shorten.*contextBytes=3007\.$/),
  ]);
  const advice = async (record) => (await preview({ data: fileOf([record, ...pairs]) })).warnings[0];
  expect(await advice(long[0])).toMatch(/To train on all of them, add --set contextBytes=3007/);
  expect(await advice(long[1])).not.toMatch(/contextBytes/);
  expect(trainingIds).toBe((await preview({})).trainingIds);
  await expect(preview({ data: fileOf([...long, pairs[0]]) })).rejects.toThrow(
    /Too few examples.* 2 of them are longer/,
  );
  expect((await preview({ data: fileOf(pairs.slice(0, 2)) })).warnings).toEqual([
    expect.stringMatching(/^From 1 example,/),
  ]);
  await expect(preview({ val: scratch.file('a.txt', 'text') })).rejects.toThrow(/a.txt plain text/);
  expect((await preview({ val: data })).warnings).toEqual([expect.stringMatching(/^About 100%/)]);
});

test('an answer that is only context is read like any other, and is neither a target nor scored', async () => {
  const messages = chat('q', 'wrong', 'r', 'c');
  const marked = messages.with(1, { ...messages[1], train: false });
  const dataset = datasetOf(streamOf([marked]), streamOf([marked]));
  expect(dataset.training.read(0, dataset.training.length)).toEqual(storeExample(messages));
  const entropies = { read: async (stretches) => stretches.map(([start, end]) => new Float32Array(end - start)) };
  const [{ ids, targets }] = await dataset.microBatches(entropies, trainingConfig())(0);
  expect([spelt(decode(ids)), spelt(decode(targets))]).toEqual(['uqawrongurac', 'c']);
  expect(dataset.summary().example.map(({ learnt }) => learnt)).toEqual([false, false, false, true]);
  expect([...dataset.heldOut.pairs()][0].messages.map(({ train }) => train)).toEqual([
    undefined,
    false,
    undefined,
    undefined,
  ]);
});

test('going on from a model keeps the lengths that it has learnt, or leaves them open if it does not say', async () => {
  const short = fileOf(pairs.map(({ prompt }) => ({ prompt: `${prompt} and more`, completion: 'a' })));
  const templateAfter = async (init) =>
    (await previewTraining({ data: short, init, out: newOut() })).settings.model.template;
  expect(await templateAfter(result.out)).toMatchObject({ longestPrompt: 22, longestAnswer: 5 });
  expect(await templateAfter(join(import.meta.dirname, '../../../fixtures/model-v2-template'))).not.toHaveProperty(
    'longestAnswer',
  );
});

test('one answer that most examples have is warned of, and so is a model that gives no better ones', async () => {
  const skewed = fileOf(
    pairs.map((_, n) => ({ prompt: 'x'.repeat(20) + ((n * 7919) % 1009), completion: n % 8 ? 'ham' : 'spam' })),
  );
  const { warnings } = await train({ ...options, data: skewed, steps: 110, out: newOut() });
  expect(warnings).toEqual([
    expect.stringMatching(/^8\d\.\d% of the examples have the answer "ham"/),
    expect.stringMatching(/^The model does no better than always giving the commonest answer, which gets 8\d\.\d%/),
  ]);
});

test('examples that contradict each other are warned of, and copies are not', () => {
  const warningsOf = (chats) => datasetOf(streamOf(chats), streamOf(chats)).warnings();
  const plain = pairs.slice(0, 98).map(({ prompt, completion }) => chat(prompt, completion));
  expect(warningsOf([...plain, ...plain])).toEqual([]);
  const system = { role: 'system', content: 'Be brief.' };
  expect(warningsOf([...plain, ...['yes', 'no'].map((answer) => [system, ...chat('Is it?', answer)])])).toEqual([
    expect.stringMatching(/contradict each other on 1 prompt: "Is it\?" has both "yes" and "no".*more than 99\.0%/),
  ]);
});
