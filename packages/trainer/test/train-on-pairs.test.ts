import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { complete, generate, loadModelFromFiles, scoreContinuations, serializeModel } from '@entropy-moe/blt-model';
import { exportModel, loadModel, readModelConfig } from '@entropy-moe/blt-model/node';
import { tf } from '@entropy-moe/tensor';
import { trainOnPairs, trainOnText } from '@entropy-moe/trainer';
import { readTrainingExamples, TrainingStopped, train } from '@entropy-moe/trainer/node';
import { beforeAll, expect, test } from 'vitest';
import { scratchFiles } from '../../../tooling/testing/files.js';
import {
  asJsonLines,
  COLOUR_RUN,
  colourPairs,
  madeUpWords,
  soundPairs,
  soundsOf,
} from '../../../tooling/testing/pairs.js';
import { logOf, madeUpText, useTrainingCache } from '../../../tooling/testing/training.js';

const scratch = scratchFiles();
useTrainingCache(scratch);
const newOut = () => join(scratch.folder({}), 'run');
const fileOf = (records) => scratch.file('pairs.jsonl', asJsonLines(records));

const { moe: _, ...overrides } = { ...COLOUR_RUN, rowLength: 128, hash: { sizes: [2, 3], vocabulary: 509 } };
const stack = { width: 32, layers: 1, heads: 2, ffnWidth: 32, window: 64 };
const options = {
  steps: 200,
  overrides: { ...overrides, rows: 4, augmentation: 0.05, encoder: stack, decoder: stack },
};
const sounds = soundPairs(300);
let [aligned, labels] = [];

beforeAll(async () => {
  aligned = await trainOnPairs(sounds, options);
  labels = await trainOnPairs(colourPairs(300), { ...options, steps: 80 });
});

test('sounds are learnt under the aligned template, far above every baseline', async () => {
  expect(aligned).toMatchObject({ template: 'aligned', exactMatch: 1, completions: 30, warnings: [] });
  expect(aligned.notes).toEqual([expect.stringMatching(/^template: aligned, since /)]);
  expect(aligned.baselines.map(({ name }) => name).sort()).toEqual(['commonest', 'copy', 'lookup', 'nearest']);
  expect(aligned.baselines[0].exactMatch).toBeLessThan(0.1);
});

test('an aligned model copies unseen characters, reads capitals, and keeps its place in a long prompt', async () => {
  const { model } = aligned;
  expect(await generate(model, 'ba😀ced')).toBe('B A 😀 S E D');
  expect(await generate(model, 'BoX')).toBe('B O K S');
  // So far beyond the lengths it has seen, this small model may give an `x` one sound of two, which would look like a skip.
  const long = madeUpWords(72).join('').replaceAll('x', '');
  // No character is skipped or repeated, so the sounds stay in step to the end.
  const [given, wanted] = [await generate(model, long), soundsOf(long)].map((text) => text.split(' '));
  expect(given).toHaveLength(wanted.length);
  expect(given.filter((sound, i) => sound !== wanted[i]).length).toBeLessThan(wanted.length / 50);
  expect((await complete(model, '')).finishReason).toBe('stop');
});

test('a classifier gives its labels and nothing else, however a prompt is typed', async () => {
  const { model, template, exactMatch, labelErrors } = labels;
  expect({ template, exactMatch, labelErrors }).toEqual({
    template: 'labels',
    exactMatch: 1,
    labelErrors: { worst: [], confusions: [] },
  });
  const scores = async (prompt) =>
    (await scoreContinuations(model, prompt, ['blue', 'green', 'white', 'black'])).logProbs;
  expect(await scores('  7  SNÖW. '.normalize('NFD'))).toEqual(await scores('7 snöw'));
  expect((await scores('7 snow')).reduce((sum, score) => sum + Math.exp(score), 0)).toBeCloseTo(1, 5);
});

test.each([
  ['aligned', sounds, 200, () => aligned],
  ['labels', colourPairs(300), 80, () => labels],
])(
  '%s: train gives the same model from a file, also after a stop, and it survives saving and int8',
  async (template, pairs, steps, inMemory) => {
    const [data, out, stop] = [fileOf(pairs), newOut(), new AbortController()];
    const onProgress = ({ phase, step }) => void (phase === 'main' && step === 30 && stop.abort());
    await expect(train({ ...options, steps, data, out, signal: stop.signal, onProgress })).rejects.toThrow(
      TrainingStopped,
    );
    await expect(train({ data, out, resume: true, template: 'plain' })).rejects.toThrow(
      `the template was ${template} and is now plain`,
    );
    const { bitsPerByte, baselines, answers, model } = inMemory();
    expect(await train({ data, out, resume: true })).toMatchObject({ template, bitsPerByte, baselines, answers });
    expect(readTrainingExamples(out, model.config)).toHaveLength(270);

    await exportModel(out, `${out}-int8`, { dtype: 'int8' });
    for (const copy of [await loadModel(`${out}-int8`), await loadModelFromFiles(await serializeModel(model))]) {
      expect(copy.config.template).toEqual(model.config.template);
      expect(copy.config.template.calibration.answers).toBe(30);
      expect(await generate(copy, answers[0].prompt)).toBe(answers[0].completion);
    }
  },
);

test('a calibration is never kept for weights that have changed since', async () => {
  const [data, out, stop] = [fileOf(colourPairs(100)), newOut(), new AbortController()];
  const calibration = async () => (await readModelConfig(out)).template.calibration;
  await train({ ...options, steps: 20, data, out });
  const first = await calibration();
  await train({ data, out, resume: true });
  expect([first.answers, await calibration()]).toEqual([10, first]);
  const onProgress = ({ step }) => void (step === 25 && stop.abort());
  await expect(train({ data, out, resume: true, steps: 40, signal: stop.signal, onProgress })).rejects.toThrow(
    TrainingStopped,
  );
  expect(await calibration()).toBeUndefined();
  const { model } = await trainOnPairs(colourPairs(100), { init: labels.model, signal: stop.signal });
  expect(model.config.template.calibration).toBeUndefined();
});

test("the examples beside a model are never another's, and damage is named", async () => {
  const { out } = await train({ ...options, steps: 2, data: fileOf(sounds), out: newOut(), skipScoring: true });
  expect(readTrainingExamples(out, labels.model.config)).toBeUndefined();
  writeFileSync(join(out, 'examples.json.gz'), 'oops');
  expect(() => readTrainingExamples(out, aligned.model.config)).toThrow(/examples.json.gz cannot be read/);
  await train({
    ...options,
    steps: 2,
    data: scratch.file('a.txt', madeUpText(4000)),
    out,
    overwrite: true,
    skipScoring: true,
  });
  expect(readTrainingExamples(out, aligned.model.config)).toBeUndefined();
});

test('a classifier learns more labels, and warns of forgetting unless old examples are mixed in', async () => {
  const more = colourPairs(100).map((_, n) => ({ prompt: `${n} rose`, completion: 'red' }));
  const again = { init: labels.model, steps: 150, overrides: { rows: 2, rowLength: 128, rate: 0.01 } };
  const forgets = expect.stringMatching(/own examples are not among these/);
  expect((await trainOnPairs(more, { ...again, steps: 2 })).warnings).toContainEqual(forgets);
  const { model, warnings, notes } = await trainOnPairs([...more, ...colourPairs(150)], again);
  expect(warnings).not.toContainEqual(forgets);
  expect(notes).toEqual(['template: labels, since the --init model has it']);
  expect([await generate(model, '3 rose'), await generate(model, '3 snow')]).toEqual(['red', 'white']);
  const other = await trainOnPairs(sounds, { ...again, steps: 2, template: 'aligned' });
  expect(other.warnings[0]).toMatch(/has the labels template and this run aligned/);
});

test('a race decides what the examples leave open, and frees its models', async () => {
  // The answers are numbers, but follow no rule that their digits would show.
  const things = madeUpWords(30);
  const pairs = Array.from({ length: 600 }, (_, n) => ({
    prompt: `${n} ${things[n % 30]}`,
    completion: String(7919n ** BigInt(8 + (n % 30))).slice(0, 24),
  }));
  const before = tf.memory().numTensors;
  const { template, notes, model } = await trainOnPairs(pairs, { ...options, steps: 250 });
  expect(notes[0]).toMatch(/after a race of 100 steps each, on 60 held-out examples, labels got .*; plain got/);
  expect(template).toBe('labels');
  model.dispose();
  expect(tf.memory().numTensors).toBe(before);
});

test('bad input is refused by its place', async () => {
  await expect(trainOnPairs('text')).rejects.toThrow(/pairs must be a list/);
  await expect(trainOnPairs([])).rejects.toThrow(/holds no example/);
  await expect(trainOnPairs([sounds[0], { prompt: 'a' }])).rejects.toThrow(/pairs\[1\]: A pair is/);
  await expect(trainOnPairs(sounds, { val: [{ prompt: 'a', completion: 7 }] })).rejects.toThrow(
    /val\[0\]: A text must be/,
  );
  await expect(trainOnPairs(sounds, { template: 'chat' })).rejects.toThrow(/Unknown template "chat"/);
  await expect(trainOnText(madeUpText(4000), { template: 'labels' })).rejects.toThrow(/this data is plain text/);
});

test('checkpoint v4 goes on as it did when it was written, and its examples open', async () => {
  const [fixture, out] = [join(import.meta.dirname, '../../../fixtures/checkpoint-v4'), newOut()];
  cpSync(fixture, out, { recursive: true });
  const { losses, bitsPerByte } = JSON.parse(readFileSync(join(fixture, 'expected.json'), 'utf8'));
  const result = await train({ data: join(fixture, 'pairs.jsonl'), out, resume: true });
  expect(logOf(out).map(({ loss }) => loss)).toEqual(losses.map((loss) => expect.closeTo(loss, 3)));
  expect(result.bitsPerByte).toBeCloseTo(bitsPerByte, 3);
  expect(readTrainingExamples(fixture, await readModelConfig(out))).toHaveLength(54);
});
