import { applyOverrides, decode, encode, Random, refuseUnknownOptions } from '@entropy-moe/core';
import { expect, test } from 'vitest';

test('ids are bytes plus 4 between BOS and EOS', () => {
  expect([...encode('aé', { eos: true })]).toEqual([1, 101, 199, 173, 2]);
  expect([...decode([1, 101, 199, 173, 2])]).toEqual([97, 195, 169]);
});

test('a generator is fixed by its keys and resumes from its state', () => {
  const random = new Random(1, 'a');
  expect(random.uniform()).toBe(new Random(1, 'a').uniform());
  expect(new Random(1, 'b').uniform()).not.toBe(new Random(1, 'a').uniform());
  const copy = new Random();
  copy.state = JSON.parse(JSON.stringify(random.state));
  expect(copy.shuffle([1, 2, 3, 4, 5, 6])).toEqual(random.shuffle([1, 2, 3, 4, 5, 6]));
});

test('truncated normals have the spread of a normal cut at three deviations', () => {
  const values = new Random(1).truncatedNormals(100_000, 2);
  expect(Math.sqrt(values.reduce((sum, x) => sum + x * x, 0) / values.length) / 2).toBeCloseTo(0.9866, 2);
  expect(values.every((x) => Math.abs(x) <= 6)).toBe(true);
});

test('overrides change a copy, and an unknown key is named', () => {
  const settings = { global: { layers: 1, window: null }, sizes: [1] };
  expect(applyOverrides(settings, { 'global.window': 4, sizes: [2, 3] })).toEqual({
    global: { layers: 1, window: 4 },
    sizes: [2, 3],
  });
  expect(settings.global.window).toBeNull();
  expect(() => applyOverrides(settings, { layers: 2 })).toThrow(
    'Unknown setting "layers". Did you mean "global.layers"?',
  );
});

test.each([
  ['lr', 'rate'],
  ['learning_rate', 'rate'],
  ['learningRate', 'rate'],
  ['batch_size', 'rows'],
  ['weight_decay', 'weightDecay'],
  ['max_grad_norm', 'clipNorm'],
  ['n_layer', 'global.layers'],
])("PyTorch's %s suggests %s", (key, ours) => {
  const stack = { layers: 1 };
  const settings = { seed: 1, rows: 1, rate: 1, weightDecay: 1, clipNorm: 1, encoder: stack, global: stack };
  expect(() => applyOverrides(settings, { [key]: 2 })).toThrow(`Did you mean "${ours}"?`);
});

test('an unknown option is refused, unless its value is undefined', () => {
  const check = (options: unknown) => () => refuseUnknownOptions(options as object, ['topK', 'maxBytes'], 'generate');
  expect(check({ topK: 1, other: undefined })).not.toThrow();
  expect(check({ top_k: 1 })).toThrow('generate: unknown option "top_k". Did you mean "topK"?');
  expect(check({ maxTokens: 1 })).toThrow('Did you mean "maxBytes"?');
  expect(check({ foo: null })).toThrow('generate: unknown option "foo". The options are: topK, maxBytes.');
  expect(check(100)).toThrow('generate: the options must be an object, but got a number.');
});
