// Whole runs with no setting given.
import { countParameters } from '@entropy-moe/blt-model';
import { trainOnText } from '@entropy-moe/trainer';
import { beforeAll, expect, test } from 'vitest';
import { useTestBackend } from '../../../tooling/testing/backend.js';
import { fixture } from './texts.js';

beforeAll(() => useTestBackend());

// The bytes that `bzip2 -9` needs for the whole file, less those for its first nine tenths.
test.each([
  ['prose-30k.txt', 759],
  ['names.txt', 451],
])('by default, %s gives a small model that beats bzip2 on the last tenth', async (name, bzip2Bytes) => {
  const text = fixture(name);
  const { model, bitsPerByte, warnings } = await trainOnText(text);
  expect((bitsPerByte * Math.ceil(text.length / 10)) / 8).toBeLessThan(bzip2Bytes);
  expect(4 * countParameters(model.config).all).toBeLessThan(4.5e6);
  expect(warnings).toEqual([]);
  model.dispose();
});
