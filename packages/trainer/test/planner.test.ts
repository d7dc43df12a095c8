// The planner is pure, so nothing here trains, or needs a backend or a clock.
import { countParameters, presetConfig } from '@entropy-moe/blt-model';
import { flattenSettings } from '@entropy-moe/core';
import { packIds } from '@entropy-moe/nn';
import { normalizeOverrides, trainingConfig } from '@entropy-moe/trainer';
import { describe, expect, test } from 'vitest';
import { PairDataset } from '../src/data/pairs/dataset.js';
import { storeExample } from '../src/data/pairs/encoding.js';
import { TextDataset } from '../src/data/text/dataset.js';
import { planWarnings } from '../src/data/warnings.js';
import { overridesToRepeat, planTraining } from '../src/plan/planner.js';
import { bytesPerStep } from '../src/settings/config.js';
import { recipeOf } from '../src/settings/recipes.js';
import { chooseSettings } from '../src/settings/settings.js';
import { prose, streamOf } from './texts.js';

function pairsOf(count, overrides, longest = 0) {
  const chatOf = (n) => [
    { role: 'user', content: `word ${n}`.padEnd(n === 0 ? longest : 0) },
    { role: 'assistant', content: `sound ${n}` },
  ];
  const ids = packIds(Array.from({ length: count }, (_, n) => storeExample(chatOf(n))));
  const corpus = { length: ids.length, read: (start, end) => ids.subarray(start, end) };
  return PairDataset.of(corpus, corpus, chooseSettings({ overrides }));
}

/** Size 1 and all other presets train on `speed` bytes a second, and each larger size is 1.5 times slower than the last. */
function plan({
  bytes,
  text,
  pairs,
  longest,
  heldOut = 1000,
  speed,
  spent = 0,
  processes = 1,
  memory,
  init,
  ...choices
}) {
  const data = pairs
    ? pairsOf(pairs, choices.overrides, longest)
    : new TextDataset(streamOf(bytes, TEXTS[text] ?? text), streamOf(heldOut), heldOut, 1);
  const timing = { secondsLeft: 60 * choices.minutes - spent, bytesPerSecond: {} };
  const limit = memory && { bytes: memory, onHost: true, holder: 'this machine', larger: 'a larger one' };
  const machine = { processes, precision: 'float32', memory: limit };
  for (;;) {
    const { preset, settings, needsSpeed, notes } = planTraining({
      choices,
      init: init && { config: init, name: 'the model' },
      data,
      machine,
      timing,
    });
    const flat = flattenSettings({ ...settings.model, ...settings.training });
    if (!needsSpeed)
      return { ...settings, ...flat, flat, preset, notes, data, measured: Object.keys(timing.bytesPerSecond) };
    timing.bytesPerSecond[preset] = speed / 1.5 ** ((Number(preset.at(-1)) || 1) - 1);
  }
}

/** Speeches in which about one word in `every` is a made-up name, which comes again a few words later. */
function withNames(every) {
  const words = prose.toString().split(' ');
  const nameAt = (i) =>
    Math.imul(Math.floor(i / (4 * every)) + 1, 0x9e3779b1)
      .toString(36)
      .replace('-', '')
      .padEnd(9, 'a');
  return Array.from({ length: 200_000 }, (_, i) => (i % every ? words[i % words.length] : nameAt(i))).join(' ');
}
const TEXTS = { 'few names': withNames(80), 'many names': withNames(8) };

const SHORT_ROWS = { copySteps: 0, rows: 16, rowLength: 256, 'decoder.window': 64, 'global.window': 32 };
const DENSE_FOR_TIME = { 'moe.router': 'dense', notes: [expect.stringMatching(/^router: dense.*--router entropy/)] };
const WITH_EXPERTS = { 'moe.router': 'entropy', notes: [] };

// biome-ignore format: one case on each line
const TABLE = [
  // Without a time limit, nothing is measured.
  [{ bytes: 300_000, text: 'many names' }, { preset: 'tiny', measured: [] }],
  [{ bytes: 400_000, text: 'many names' }, { preset: 'size-1', measured: [], steps: 900, hashNoise: 0.6, copySteps: 600 }],
  [{ bytes: 1e6, text: 'many names' }, { preset: 'size-1', steps: 1319, hashNoise: 0.3, copySteps: 600 }],
  [{ bytes: 4.5e6 }, { preset: 'size-1', steps: 4395, hashNoise: 0, copySteps: 600 }],
  [{ bytes: 1e8 }, { preset: 'size-1', steps: 4500, hashNoise: 0, copySteps: 600, expectedSteps: null }],
  [{ bytes: 1e12 }, { preset: 'size-1', measured: [] }],
  [{ bytes: 1e8, steps: 899 }, { preset: 'tiny' }],
  [{ bytes: 1e8, steps: 900 }, { preset: 'size-1', copySteps: 600, rows: 2, rowLength: 1024 }],
  // Up to 4 MB, the ladder is for text with something to copy. After a change here, run tooling/benchmarks/defaults.ts.
  [{ bytes: 400_000, text: 'few names' }, { preset: 'tiny', steps: 391 }],
  [{ bytes: 1e6, text: 'few names' }, { preset: 'tiny', steps: 977 }],
  [{ bytes: 4e6 }, { preset: 'tiny', steps: 3500 }],
  [{ bytes: 4e6, text: 'many names' }, { preset: 'size-1' }],
  // Four key-value heads suit the four heads of `tiny`, and not the two of size 1.
  [{ bytes: 1e8, overrides: { 'global.kvHeads': 4 } }, { preset: 'tiny' }],

  // A time limit takes the largest size that the time, the text and the memory allow, and measures no more than it must.
  [{ bytes: 1e8, speed: 30_000, minutes: 1 }, { preset: 'size-1', measured: ['size-1'] }],
  [{ bytes: 1e8, speed: 90_000, minutes: 1 }, { preset: 'size-1' }],
  [{ bytes: 1e8, speed: 90_000, minutes: 3 }, { preset: 'size-2', measured: ['size-1', 'size-2'] }],
  [{ bytes: 1e8, speed: 90_000, minutes: 15 }, { preset: 'size-3' }],
  // At the study's speed, size 4 loses after 40 minutes and wins after 90.
  [{ bytes: 1e8, speed: 68_000, minutes: 40 }, { preset: 'size-3' }],
  [{ bytes: 1e8, speed: 68_000, minutes: 90 }, { preset: 'size-4', 'moe.router': 'dense' }],
  [{ bytes: 1e7, speed: 68_000, minutes: 90 }, { preset: 'size-3' }],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, processes: 4 }, { preset: 'size-3' }],
  [{ bytes: 3e6, text: 'many names', speed: 90_000, minutes: 60 }, { preset: 'size-2' }],
  [{ bytes: 1e12, speed: 90_000, minutes: 1e6 }, { preset: 'size-4' }],
  [{ bytes: 1e9, speed: 1e6, minutes: 600, memory: 5e8 }, { preset: 'size-2' }],
  [{ bytes: 1e8, speed: 1e6, minutes: 60, preset: 'size-1' }, { preset: 'size-1' }],
  [{ bytes: 1e8, minutes: 60, preset: 'paper' }, { measured: [], warmupSteps: 0 }],

  // A time limit takes a dense model and says so, unless the user or the size has settled the router.
  [{ bytes: 1e8, speed: 90_000, minutes: 15 }, DENSE_FOR_TIME],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, preset: 'size-2' }, DENSE_FOR_TIME],
  [{ bytes: 1e8, speed: 90_000, minutes: 90, preset: 'size-4' }, DENSE_FOR_TIME],
  [{ bytes: 1e8, speed: 90_000, minutes: 90, preset: 'size-5' }, WITH_EXPERTS],
  [{ bytes: 20_000, speed: 90_000, minutes: 1 }, DENSE_FOR_TIME],
  [{ bytes: 1e8 }, WITH_EXPERTS],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, router: 'entropy' }, WITH_EXPERTS],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, overrides: { moe: { experts: 16 } } }, WITH_EXPERTS],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, overrides: { zLossCoefficient: 0.001 } }, WITH_EXPERTS],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, init: presetConfig('size-2') }, WITH_EXPERTS],
  [{ bytes: 1e8, minutes: 60, preset: 'paper' }, WITH_EXPERTS],
  [{ bytes: 1e8, speed: 90_000, minutes: 3, router: 'dense' }, { 'moe.router': 'dense', notes: [] }],
  [{ pairs: 100, speed: 1125, minutes: 1 }, { 'moe.router': 'dense', notes: [] }],

  // Scoring and reading count against the time that the drill needs.
  [{ bytes: 1e8, speed: 50_000, minutes: 1 }, { copySteps: 600 }],
  [{ bytes: 1e8, speed: 50_000, minutes: 1, heldOut: 4e6 }, { copySteps: 0 }],
  [{ bytes: 1e8, speed: 50_000, minutes: 1, spent: 30 }, { copySteps: 0 }],
  [{ bytes: 1e8, speed: 50_000, minutes: 1, overrides: { rows: 8 } }, { copySteps: 0, expectedSteps: 347 }],
  // A run that is too short for the drill gets short rows and windows, in a batch of the same size.
  [{ bytes: 1e8, preset: 'size-2', steps: 800 }, SHORT_ROWS],
  [{ bytes: 1e8, preset: 'size-2', speed: 1000, minutes: 1 }, SHORT_ROWS],

  // The warm-up follows the steps that there is time for, on every kind of data.
  [{ bytes: 1e8, speed: 3710, minutes: 1 }, { expectedSteps: 100, warmupSteps: 20 }],
  [{ bytes: 1e8, speed: 3710, minutes: 1, preset: 'tiny' }, { expectedSteps: 100, warmupSteps: 20 }],
  [{ bytes: 1e8, speed: 3710, minutes: 1, init: presetConfig('tiny') }, { expectedSteps: 100, warmupSteps: 20 }],
  [{ bytes: 20_000, speed: 562, minutes: 1 }, { expectedSteps: 100, warmupSteps: 20 }],
  [{ pairs: 100, speed: 1125, minutes: 1 }, { expectedSteps: 100, warmupSteps: 20 }],
  [{ bytes: 1e8, speed: 3710, minutes: 1, overrides: { warmupSteps: 70 } }, { warmupSteps: 70 }],

  // A trained model keeps its shape, gets no drill, and keeps long rows.
  [{ bytes: 1e7, init: presetConfig('size-2') }, { copySteps: 0, rowLength: 1024, model: presetConfig('size-2') }],
  [{ bytes: 1e7, init: presetConfig('size-2'), preset: 'size-2' }, { copySteps: 0, rowLength: 1024, model: presetConfig('size-2') }],

  // Pairs get a shape and a length by their number, and windows that span the longest.
  [{ pairs: 100 }, { preset: 'tiny', steps: 1000, 'decoder.width': 64, 'decoder.layers': 3, copySteps: 0, 'moe.router': 'dense' }],
  [{ pairs: 5000 }, { 'decoder.width': 64, 'hash.vocabulary': 2048 }],
  [{ pairs: 100_000 }, { preset: 'tiny', 'decoder.width': 128, rows: 8, hashNoise: 0.3 }],
  [{ pairs: 100, longest: 1000 }, { 'decoder.window': 1013, 'template.longestPrompt': 1004, 'template.longestAnswer': 8 }],
  // A setting of the experts gives them experts in place of a dense model.
  [{ pairs: 100, overrides: { zLossCoefficient: 0.001 } }, { 'moe.router': 'entropy' }],
  [{ pairs: 100, overrides: { expertTurns: 2 } }, { 'moe.router': 'entropy', expertTurns: 2 }],
];

test.each(
  TABLE.map(([given, expected]) => [JSON.stringify({ ...given, init: given.init && 'a model' }), given, expected]),
)('the plan for %s', (_, given, expected) => {
  const planned = plan(given);
  expect(Object.fromEntries(Object.keys(expected).map((key) => [key, planned[key]]))).toEqual(expected);
  if (!given.minutes) return;
  // Wherever the run then ends, the flags that it prints give the same settings.
  for (const steps of [7, planned.expectedSteps + 300]) {
    const overrides = {
      ...given.overrides,
      ...overridesToRepeat({ model: planned.model, training: { ...planned.training, steps } }),
    };
    const again = plan({ ...given, minutes: undefined, preset: planned.preset, overrides });
    expect(again.flat).toEqual({ ...planned.flat, steps });
  }
});

test.each([
  [{ bytes: 0 }, /Too little text: about 0 bytes/],
  [{ bytes: 900 }, /Too little text/],
  [{ bytes: 1e8, memory: 1e7 }, /needs at least .* and this machine has 0 GB/],
  [{ pairs: 100, overrides: { copySteps: 10 } }, /copySteps is for plain text/],
  [{ pairs: 100, longest: 1e6, memory: 8e9, overrides: { contextBytes: 2e6 } }, /longest example has 1,000,013 bytes/],
])('%j is refused', (given, message) => expect(() => plan(given)).toThrow(message));

test.each([300_000, 400_000, 1e12])(
  'the default model for %i bytes with names is an EntropyMoE of at most 64 MB',
  (bytes) => {
    const { model } = plan({ bytes, text: 'many names' });
    expect(model.moe.router).toBe('entropy');
    expect(4 * countParameters(model).all).toBeLessThanOrEqual(64e6);
  },
);

test("the windows stay inside the user's rows, and a drill that the run cuts short is warned of", () => {
  const overrides = { rowLength: 64, copySteps: 200 };
  const { model, training, data } = plan({ bytes: 1e8, preset: 'size-2', steps: 100, overrides });
  expect([model.encoder.window, model.decoder.window, model.global.window]).toEqual([32, 56, 12]);
  const warnings = planWarnings(training, data, { recipe: recipeOf('size-2'), processes: 1, fromScratch: true }, 0);
  expect(warnings.join()).toMatch(/ends inside its copy drill of 200 steps/);
});

test('settings are also taken under their usual names, and the later spelling wins', () => {
  const usual = { learningRate: 0.1, batch_size: 3, SequenceLength: 80, entropyTraining: { learning_rate: 0.2 } };
  const ours = { rate: 0.1, rows: 3, rowLength: 80, 'entropyTraining.rate': 0.2 };
  expect(plan({ bytes: 9000, overrides: usual })).toMatchObject(ours);
  expect(trainingConfig('tiny', usual)).toEqual(trainingConfig('tiny', ours));
  expect(normalizeOverrides({ rate: 1, lr: 2, odd: 3 })).toEqual({ rate: 2, odd: 3 });
  expect(() => trainingConfig('tiny', { epochs: 3 })).toThrow('Did you mean "steps"?');
});

const onTiny = (bytes, choices = {}, text = undefined) => plan({ bytes, text, preset: 'tiny', ...choices });

describe('the settings for a text', () => {
  test.each(['tiny', 'small', 'paper'])('of %s are the preset itself on a large corpus', (preset) => {
    const { model, training } = onTiny(1e9, { preset });
    expect(training).toEqual(trainingConfig(preset));
    expect(model).toEqual(presetConfig(preset === 'paper' ? 'blt-1b' : preset));
  });

  test('grow without jumps into those of a large corpus, and warm up for a fifth at most', () => {
    const sizes = [...Array.from({ length: 43 }, (_, i) => Math.round(4500 * 1.1 ** i)), 249_999, 250_000];
    const figures = sizes.map((bytes) => {
      const { model, training } = onTiny(bytes);
      for (const { steps, warmupSteps } of [training, training.entropyTraining]) {
        expect(warmupSteps).toBeLessThanOrEqual(steps / 5);
        expect(steps).toBeGreaterThan(60);
      }
      return [bytesPerStep(training), training.steps * bytesPerStep(training), countParameters(model).all];
    });
    for (const [i, row] of figures.slice(1).entries()) {
      const growth = row.map((figure, column) => figure / figures[i][column]);
      expect(Math.min(...growth), String(sizes[i])).toBeGreaterThan(0.99);
      expect(Math.max(...growth), String(sizes[i])).toBeLessThan(1.5);
    }
    expect(onTiny(249_999).training).toEqual({
      ...onTiny(250_000).training,
      inputNoise: expect.closeTo(0),
      hashNoise: expect.closeTo(0),
    });
  });

  test('give few steps a larger batch, a short warm-up and no noise', () => {
    const { training } = onTiny(27_000, { steps: 20 });
    expect(training).toMatchObject({ steps: 20, warmupSteps: 4, inputNoise: 0, hashNoise: 0 });
    expect(bytesPerStep(training)).toBe(bytesPerStep(trainingConfig()));
    expect(onTiny(1e9, { steps: 20 }).training).toEqual(trainingConfig('tiny', { steps: 20, warmupSteps: 4 }));
  });

  test('of thin keep its byte layers and global model on a small text, with the global window inside a row', () => {
    const { model, training } = onTiny(20_000, { preset: 'thin' });
    const { encoder, decoder, global, hash } = presetConfig('thin');
    expect(model).toMatchObject({ encoder, decoder, hash, global: { ...global, window: 8 } });
    expect(training.rowLength).toBe(64);
  });

  test('never replace a choice', () => {
    const training = { rows: 3, rowLength: 100, warmupSteps: 70, rate: 0.1, optimizer: 'muon', inputNoise: 0 };
    const entropyTraining = { steps: 9, rows: 5, warmupSteps: 8 };
    const model = { hash: { sizes: [7], vocabulary: 50_000 }, global: { layers: 4 }, decoder: { window: null } };
    const settings = onTiny(9000, { steps: 10, overrides: { ...training, entropyTraining, ...model } });
    expect(settings).toMatchObject({ model, training: { ...training, entropyTraining, steps: 10 } });
    expect(settings.model.global.ffnWidth).toBe(presetConfig('tiny').global.ffnWidth);
    expect(onTiny(9000, { overrides: { muonRate: 0.02 } }).training.optimizer).toBe('muon');
  });

  test('hash longer n-grams where a character has several bytes', () => {
    const latin = prose.toString().slice(0, 9000);
    const wide = latin.replace(/[a-z]/g, (letter) => String.fromCharCode(0x900 + letter.charCodeAt(0) - 92));
    expect(onTiny(9000, {}, latin).model.hash.sizes).toEqual([2, 3, 4]);
    expect(onTiny(20_000, {}, wide).model.hash.sizes).toEqual([2, 3, 4, 6, 8]);
  });

  test('keep the shape of a trained model, with rows longer than its windows', () => {
    const stored = presetConfig('tiny');
    const { model, training } = plan({ bytes: 9000, init: stored });
    expect(model).toEqual(stored);
    expect(training).toMatchObject({ steps: 71, warmupSteps: 14, rows: 1, rowLength: 256, inputNoise: 0 });
  });
});

test('every size reads more than the last, on rows longer than its windows', () => {
  const sizes = [1, 2, 3, 4, 5].map((size) => ({
    ...presetConfig(`size-${size}`),
    ...trainingConfig(`size-${size}`),
  }));
  const bytes = sizes.map(({ steps, rows, rowLength }) => steps * rows * rowLength);
  for (const [i, { decoder, rowLength }] of sizes.entries()) {
    expect(decoder.window).toBeLessThan(rowLength);
    expect(bytes[i]).toBeGreaterThanOrEqual(2 * (bytes[i - 1] ?? 1));
  }
});
