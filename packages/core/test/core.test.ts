import { applyOverrides, decode, encode, Random } from '@entropy-moe/core';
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
