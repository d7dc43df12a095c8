import { patchesRead } from '@entropy-moe/local-decoder';
import { expect, test } from 'vitest';

test('each position reads the latest patch that is complete there', () => {
  expect([...patchesRead([1, 1, 3, 3], true)]).toEqual([0, 1, 1, 1, 2, 2, 2, 3]);
  expect([...patchesRead([1, 1, 3, 3], false)]).toEqual([0, 1, 1, 1, 2, 2, 2, 2]);
});
